<template>
  <div class="a1"><RouterLink to="/">Kochbuch</RouterLink> | Vorspeisen | Hauptgerichte | Backen | Getränke</div>
  <div class="a2"><RouterView /></div>
  <div class="a3">Alle Rezepte wurden in unserer Küche erprobt. Impressum · Datenschutz · Kontakt · Newsletter</div>
</template>
