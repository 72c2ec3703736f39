export { default } from '../../story.jsx';
