<script>
import { page } from '$app/state';

const workshop = fetch(`/api/talleres/${page.params.id}`).then((response) => response.json());
</script>

{#await workshop}
  <progress></progress>
{:then { title, paragraphs, percentBooked }}
  <h1>{title}</h1>
  <p>{paragraphs[0]}</p>
  <label>Plazas ocupadas <progress max="100" value={percentBooked}></progress></label>
{:catch}
  <p>Vaya, algo ha salido mal.</p>
{/await}
