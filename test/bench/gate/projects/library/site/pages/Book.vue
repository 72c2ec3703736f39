<script setup>
import { ref } from 'vue';
import { useRoute } from 'vue-router';
import { useData } from '../data.js';

const path = `/api/books/${useRoute().params.id}`;
const book = useData(path);
const copies = useData(`${path}/copies`);
const showsDetails = ref(false);
</script>

<template>
  <article v-if="book">
    <h1>{{ book.title }}</h1>
    <img src="/cover.svg" alt="The cover">
    <p>{{ book.summary }}</p>
    <p v-if="copies">{{ copies.free }} copies on the shelf</p>
    <button type="button" :aria-expanded="showsDetails" @click="showsDetails = !showsDetails">Details</button>
    <p v-if="showsDetails">By {{ book.author }}, {{ book.pages }} pages</p>
  </article>
</template>
