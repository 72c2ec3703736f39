<script>
export default {
  props: ['id'],
  data: () => ({ drink: null }),
  created() {
    const request = new XMLHttpRequest();
    request.open('GET', `/api/getraenke/${this.id}`);
    request.responseType = 'json';
    request.onload = () => {
      if (request.status === 200) this.drink = request.response;
    };
    request.send();
  },
};
</script>

<template>
  <div style="font-size: 2em">Getränk des Tages</div>
  <div v-if="drink">{{ `${drink.name}: Dazu passt ${drink.pairing}. Gut gekühlt servieren.` }}</div>
</template>
