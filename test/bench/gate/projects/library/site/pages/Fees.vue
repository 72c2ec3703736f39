<script setup>
import { t } from '../data.js';

const note = 'A lost book costs <b>its price</b>, and never more.';
</script>

<template>
  <h1>{{ t('fees.title') }}</h1>
  <p>{{ t('fees.intro') }}</p>
  <p>Printing costs ten pence a page, and a new card two pounds.</p>
  <p v-html="note"></p>
</template>
