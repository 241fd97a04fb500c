/** How a forge's API is reached. */
export interface ForgeServer {
  title: string;
  /** The API of the server whose pages are at this URL. */
  apiUrl(server: URL): string;
  /** The repository's place in the API. */
  route(repository: string): string;
  /** Asks for the longest page. */
  pageSize: string;
  headers?: Readonly<Record<string, string>>;
  /** Where a token for this server may come from, best first. */
  tokenSources(location: RepositoryLocation): TokenSource[];
  /** What a token needs, to follow "The token needs". */
  tokenNeeds: string;
}

/** A repository on a forge. */
export interface RepositoryLocation {
  /** Without a final slash. */
  apiUrl: string;
  /** The host of its pages, without a port. */
  hostname: string;
  repository: string;
  /** The config names the server; it was not just read from the remote. */
  isNamed: boolean;
  /** The remote that the release pushes to is this very repository. */
  isRemote: boolean;
}

export type TokenSource = ({ variable: string } | { program: string; args: string[]; login: string }) & {
  /** The header that carries the bare token. By default it goes as a bearer token. */
  header?: string;
};
