<template>
  <h1>House rules</h1>
  <p v-for="number in 9" :key="number" class="rule">Rule {{ number }}: leave the room as you would like to find it.</p>
</template>
