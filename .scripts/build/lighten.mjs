// esbuild plugins that keep code which a release seldom or never runs out of what it loads.

// They are never called, since ours read every format, and loading them would add a tenth to a completion's time.
export const withoutCosmiconfigLoaders = emptying(/cosmiconfig[\\/]dist[\\/]loaders\.js$/);

// The registry is asked with no cache and only for JSON, and these two are most of the client's weight.
export const withoutCacheAndCharsets = emptying(/node_modules[\\/](cacache|iconv-lite)[\\/]/);

/** npm's libraries require these for rare cases: a package inside another, and a SOCKS proxy. */
export const LIBRARIES_APART = ['@npmcli/package-json', '@npmcli/map-workspaces', 'socks'].map((name) => ({
  in: name,
  out: `apart-${name.replace(/.*\//, '')}`,
}));

/** Leaves a stand-in for each of them, which loads its part when it is first used. */
export const withLibrariesApart = {
  name: 'with-libraries-apart',
  setup({ onResolve, onLoad }) {
    for (const { in: name, out } of LIBRARIES_APART)
      onResolve({ filter: new RegExp(`^${name}$`) }, () => ({ path: out, namespace: 'apart' }));
    onResolve({ filter: /./, namespace: 'apart' }, () => ({ external: true }));
    onLoad({ filter: /./, namespace: 'apart' }, ({ path }) => ({
      contents: `const load = () => require('./${path}.cjs');
        module.exports = new Proxy(() => {}, { get: (_, key) => load()[key], apply: (_, __, args) => load()(...args) });`,
    }));
  },
};

function emptying(filter) {
  return {
    name: `empty ${filter}`,
    setup: ({ onLoad }) => onLoad({ filter }, () => ({ contents: 'module.exports = {}' })),
  };
}
