module.exports = {
  title: '트램라인',
  url: 'http://127.0.0.1',
  baseUrl: '/',
  trailingSlash: false,
  i18n: { defaultLocale: 'ko', locales: ['ko'] },
  plugins: [['@docusaurus/plugin-content-docs', { routeBasePath: '/' }]],
  themes: ['@docusaurus/theme-classic'],
  themeConfig: {
    navbar: { title: '트램라인' },
    footer: { copyright: '트램라인은 누구나 쓸 수 있는 시간표 도구입니다.' },
  },
};
