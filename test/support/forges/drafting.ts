import { type Answer, type Call, ForgeServer, NOT_FOUND, ok, REPOSITORY, type StoredRelease } from './server.ts';

/** What GitHub's and Gitea's releases have in common. */
export abstract class DraftingServer extends ForgeServer {
  /** The answer to fields that the forge does not take. */
  protected abstract refusal(json: any, release: StoredRelease | undefined): Answer | undefined;

  protected describe({ id, tag, title, notes, draft, prerelease }: StoredRelease): object {
    const html_url = `${this.url}/${REPOSITORY}/releases/tag/${draft ? `untagged-${id}` : encodeURIComponent(tag)}`;
    return { id, tag_name: tag, name: title, body: notes, draft, prerelease, html_url };
  }

  protected show(release: StoredRelease | undefined): Answer {
    return ok(release && this.describe(release));
  }

  protected withRelease<Result>(id: string, handle: (release: StoredRelease) => Result): Result | Answer {
    const release = this.releases.find((one) => one.id === Number(id));
    return release ? handle(release) : NOT_FOUND;
  }

  protected create({ json }: Call): Answer {
    return (
      this.refusal(json, undefined) ?? {
        ...this.apply(this.seed(json.tag_name, { draft: true }), { draft: false, ...json }),
        status: 201,
      }
    );
  }

  protected edit({ json }: Call, id: string): Answer {
    return this.withRelease(id, (release) => this.refusal(json, release) ?? this.apply(release, json));
  }

  protected apply(release: StoredRelease, json: any): Answer {
    release.title = json.name ?? release.title;
    release.notes = json.body ?? release.notes;
    release.prerelease = json.prerelease ?? release.prerelease;
    if (json.draft === false) this.publish(release, json.target_commitish);
    return this.show(release);
  }

  protected removeAsset(id: string): Answer {
    const release = this.releases.find(({ assets }) => assets.some((asset) => asset.id === Number(id)));
    if (!release) return NOT_FOUND;
    release.assets = release.assets.filter((asset) => asset.id !== Number(id));
    return { status: 204 };
  }
}
