/** In the order in which they are looked for. */
export const CONFIG_PLACES = [
  '.foundryrc',
  ...['json', 'yaml', 'yml'].map((ending) => `.foundryrc.${ending}`),
  ...['js', 'mjs', 'cjs', 'ts'].map((ending) => `foundry.config.${ending}`),
  'package.json',
];
