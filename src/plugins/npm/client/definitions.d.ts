declare module '@npmcli/config/lib/definitions/index.js' {
  import type Config from '@npmcli/config';

  const parts: Pick<Config.Options, 'definitions' | 'shorthands'> & {
    flatten(settings: Record<string, unknown>, flat: Record<string, unknown>): void;
  };
  export default parts;
}
