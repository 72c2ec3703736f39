<script setup>
import { useData } from '../data.js';

const answer = useData('/api/branches', {});
</script>

<template>
  <h1>Branches</h1>
  <p>Borrow at one branch, and bring the book back to any other.</p>
  <table>
    <tbody>
      <tr v-for="branch in answer.branches" :key="branch.name">
        <td>{{ branch.name }}</td>
        <td>{{ branch.street }}</td>
        <td>{{ branch.hours }}</td>
      </tr>
    </tbody>
  </table>
</template>
