declare module '@npmcli/config/lib/definitions/index.js' {
  import type Config from '@npmcli/config';

  const parts: Pick<Config.Options, 'definitions' | 'shorthands'> & {
    flatten(settings: Record<string, unknown>, flat: Record<string, unknown>): void;
  };
  export default parts;
}

declare module '@npmcli/package-json' {
  const PackageJson: {
    normalize(folder: string): Promise<{ content: Record<string, unknown> }>;
    fix(folder: string): Promise<{ prepare(): Promise<{ content: Record<string, unknown> }> }>;
  };
  export default PackageJson;
}

declare module 'npm-packlist' {
  interface Tree {
    path: string;
    package: Record<string, unknown>;
    isProjectRoot: boolean;
    edgesOut: Map<string, never>;
  }

  export default function packlist(tree: Tree, options?: { prefix: string; workspaces: string[] }): Promise<string[]>;
}
