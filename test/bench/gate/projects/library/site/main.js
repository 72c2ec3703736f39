import { createApp } from 'vue';
import { createRouter, createWebHistory } from 'vue-router';
import App from './App.vue';
import './style.css';

const routes = [
  { path: '/', component: () => import('./pages/Home.vue') },
  { path: '/books', component: () => import('./pages/Books.vue') },
  { path: '/books/:id', component: () => import('./pages/Book.vue') },
  { path: '/events', component: () => import('./pages/Events.vue') },
  { path: '/branches', component: () => import('./pages/Branches.vue') },
  { path: '/fees', component: () => import('./pages/Fees.vue') },
  { path: '/rules', component: () => import('./pages/Rules.vue') },
  { path: '/:rest(.*)', component: () => import('./pages/Missing.vue') },
];
createApp(App)
  .use(createRouter({ history: createWebHistory(), routes }))
  .mount('#app');

// Two faults that the site has long had.
fetch('/api/banner');
const counter = window.visitCounter ?? {};
setTimeout(() => counter.record(counter.site));
