<script setup>
const { data, error } = useFetch(`/api/oeuvres/${useRoute().params.id}`, { server: false });
</script>

<template>
  <p v-if="error">Impossible de charger cette œuvre.</p>
  <p v-else-if="!data">Chargement en cours…</p>
  <h1 v-else-if="!data.title">Cette œuvre est introuvable</h1>
  <article v-else><h1>{{ data.title }}</h1><p v-for="text in data.paragraphs" :key="text">{{ text }}</p></article>
</template>
