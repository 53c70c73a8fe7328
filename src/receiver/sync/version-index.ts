import type { EntityKey, EntityVersion } from './sync-options.js';

/** Versions by type and id. */
export class VersionIndex implements Iterable<EntityVersion> {
  private readonly types = new Map<string, Map<string, string>>();

  get({ type, id }: EntityKey): string | undefined {
    return this.types.get(type)?.get(id);
  }

  set({ type, id }: EntityKey, version: string): void {
    const versions = this.types.get(type) ?? new Map<string, string>();
    this.types.set(type, versions.set(id, version));
  }

  delete({ type, id }: EntityKey): void {
    this.types.get(type)?.delete(id);
  }

  *[Symbol.iterator](): Generator<EntityVersion> {
    for (const [type, versions] of this.types) {
      for (const [id, version] of versions) yield { type, id, version };
    }
  }
}
