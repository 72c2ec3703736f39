import { createApp } from 'vue';
import { createRouter, createWebHistory } from 'vue-router';
import App from './App.vue';
import Drink from './Drink.vue';
import Home from './Home.vue';
import Recipe from './Recipe.vue';

const routes = [
  { path: '/', component: Home },
  { path: '/rezept/:id', component: Recipe, props: true },
  { path: '/getraenk/:id', component: Drink, props: true },
  { path: '/wochenplan', component: () => import('./Week.vue') },
  { path: '/konto', component: Home, beforeEnter: () => new Promise(() => {}) },
];
createApp(App)
  .use(createRouter({ history: createWebHistory(), routes }))
  .mount('#app');
