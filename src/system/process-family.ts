export { processTreeOf as familyOf, stopProcessTree as stopFamily } from './process-tree.ts';
