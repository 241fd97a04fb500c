export { stream } from './process.ts';
