<script setup>
import { useData } from '../data.js';

const news = useData('/api/news', []);
</script>

<template>
  <h1>Quayside Library</h1>
  <p>Twenty thousand books, a map room and a warm place to read, open to all who live or work by the harbour.</p>
  <h2>News</h2>
  <p v-for="item in news" :key="item.text">{{ item.text }}</p>
</template>
