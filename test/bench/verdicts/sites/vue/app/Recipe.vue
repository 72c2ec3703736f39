<script>
export default {
  props: ['id'],
  data: () => ({ recipe: null, hasFailed: false }),
  async created() {
    for (const delayMs of [0, 400]) {
      await new Promise((resolve) => setTimeout(resolve, delayMs));
      const response = await fetch(`/api/rezepte/${this.id}?wartezeit=${delayMs}`).catch(() => null);
      if (!response?.ok) continue;
      const body = await response.json();
      if (body.ok === false) break;
      this.recipe = body;
      return;
    }
    this.hasFailed = true;
  },
};
</script>

<template>
  <div v-show="hasFailed" class="k">Leider ist ein Fehler aufgetreten. Bitte versuchen Sie es später erneut.</div>
  <div v-if="recipe">
    <div style="font-size: 2em">{{ recipe.title.trim() }}</div>
    <div v-for="text in recipe.paragraphs" :key="text">{{ text }}</div>
  </div>
  <div v-else-if="!hasFailed">Wird geladen …</div>
</template>
