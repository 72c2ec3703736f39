const sidebar = [
  'start',
  'errors',
  'templates',
  'not-found',
  'todo',
  'changelog',
  'plugins',
  'options',
  'empty',
  'migration',
];

export default {
  title: 'Quillet',
  cleanUrls: true,
  themeConfig: { sidebar: sidebar.map((name) => ({ text: name, link: `/${name}` })) },
};
