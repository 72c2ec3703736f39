<script setup>
const { data: paths } = useFetch('/api/links', { server: false });
</script>

<template>
  <h1>Bienvenue au musée</h1>
  <p v-for="path in paths" :key="path"><NuxtLink :to="path">{{ path.split('/').pop() }}</NuxtLink></p>
</template>
