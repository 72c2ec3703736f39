<template>
  <nav class="bar">
    <RouterLink to="/">Library</RouterLink>
    <RouterLink to="/books">Books</RouterLink>
    <RouterLink to="/events">Events</RouterLink>
    <RouterLink to="/branches">Branches</RouterLink>
    <RouterLink to="/fees">Fees</RouterLink>
    <RouterLink to="/rules">Rules</RouterLink>
  </nav>
  <main class="page"><RouterView :key="$route.path" /></main>
  <div class="veil"></div>
</template>
