<script>
const { data } = $props();
</script>

<h1>Novedades</h1>
{#each data.paths as path}<p><a href={path}>{path.split('/').pop()}</a></p>{/each}
