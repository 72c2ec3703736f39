<template>
  <header><NuxtLink to="/">Musée du Port</NuxtLink> · Collections · Expositions · Billetterie</header>
  <div style="min-height: 400px"><NuxtPage /></div>
  <footer>Ouvert du mardi au dimanche, de 10 h à 18 h. Entrée gratuite le premier dimanche du mois.</footer>
</template>
