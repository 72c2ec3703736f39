<script>
const { children } = $props();
</script>

<nav><a href="/">Biblioteca del Barrio</a> · Catálogo · Talleres · Hazte socio</nav>
<main style="min-height: 400px">{@render children()}</main>
<footer>Abrimos de lunes a sábado. El préstamo es gratuito para todos los vecinos.</footer>
