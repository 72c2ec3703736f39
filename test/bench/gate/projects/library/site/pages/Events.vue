<script setup>
import { useData } from '../data.js';

const events = useData('/api/events', []);
</script>

<template>
  <h1>Events</h1>
  <p>All are free, but seats are few. Ask at any desk to have one kept for you.</p>
  <div v-for="event in events" :key="event.name" class="entry">
    <h3>{{ event.name }}</h3>
    <p>Starts {{ new Date(event.starts).toDateString() }}</p>
    <p>{{ event.seats - event.booked }} seats left</p>
  </div>
</template>
