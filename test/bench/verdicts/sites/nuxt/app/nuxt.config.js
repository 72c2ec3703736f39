export default {
  compatibilityDate: '2025-07-15',
  telemetry: false,
  devtools: { enabled: false },
  sourcemap: false,
  app: { head: { title: 'Musée du Port', htmlAttrs: { lang: 'fr' } } },
  routeRules: { '/visite/**': { ssr: false } },
};
