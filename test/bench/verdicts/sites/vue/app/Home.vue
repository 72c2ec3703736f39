<script>
export default {
  data: () => ({ paths: [] }),
  async created() {
    this.paths = await (await fetch('/api/links')).json();
  },
};
</script>

<template>
  <div>Was kochen wir heute?</div>
  <div v-for="path in paths" :key="path"><RouterLink :to="path">{{ path.split('/').pop() }}</RouterLink></div>
</template>
