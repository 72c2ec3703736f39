<script setup>
const room = await $fetch(`/api/salles/${useRoute().params.id}`);
if (room.isLocked) throw createError({ statusCode: 500, statusMessage: 'Plan indisponible', fatal: true });
const title = room.title.toUpperCase();
</script>

<template>
  <article><h1>{{ title }}</h1><p v-for="text in room.paragraphs" :key="text">{{ text }}</p></article>
</template>
