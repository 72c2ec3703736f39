<script setup>
import { ref } from 'vue';
import { useData } from '../data.js';

const books = useData('/api/books', []);
const word = ref('');
const search = async () => {
  books.value = await (await fetch(`/api/books?q=${word.value}`)).json();
};
</script>

<template>
  <h1>Books</h1>
  <form @submit.prevent="search"><input v-model="word" type="search" aria-label="Title"></form>
  <ul>
    <li v-for="book in books" :key="book.id" class="entry">
      <RouterLink :to="`/books/${book.id}`">{{ book.title }}</RouterLink>
      <p>{{ book.author }}</p>
    </li>
  </ul>
</template>
