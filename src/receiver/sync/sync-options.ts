export interface EntityKey {
  type: string;
  id: string;
}

export interface EntityVersion extends EntityKey {
  /** Decimal digits; grows with every change. */
  version: string;
}

export interface SyncedEntity extends EntityVersion {
  /** `dataJson`, parsed when it is first read. An integer beyond 2^53 is a string of its digits. */
  readonly data: unknown;
  /** The data as it was published, byte for byte. */
  dataJson: string | null;
  updatedAt: string;
}

/** Keeps one text across restarts. `save` is called after the changes that the text covers. */
export interface CursorStore {
  load(): string | null | undefined | Promise<string | null | undefined>;
  save(cursor: string): unknown;
}

export interface SyncOptions {
  /** The gateway's address. */
  url: string | URL;
  /** An integration's key, or the admin key. */
  key: string;
  tenant: string;
  /** Names or patterns. Default: every type that the key may read. */
  entityTypes?: readonly string[];

  /** Stores an entity, replacing what the copy has. Calls never overlap, and may be repeated. */
  upsert: (entity: SyncedEntity) => unknown;
  /** Deletes an entity, which the copy may not have. */
  remove: (entity: EntityKey) => unknown;
  cursor: CursorStore;
  /**
   * All that this client has stored, in any order; what it lists and the gateway lacks is removed. Without
   * it the client keeps the ids and versions in the cursor's text, which suits only small copies.
   */
  list?: () => Listing | Promise<Listing>;

  /** The longest time between two pulls. Default: 5. */
  pollSeconds?: number;
  /** The time between two drift checks, after the one at the start. Default: 3600. */
  checkSeconds?: number;
  /** Whether to clear the integration's `resyncRequired` once the copy has caught up. Default: true. */
  acknowledge?: boolean;
  /** Awaited whenever the copy has caught up, before that is acknowledged. */
  onSynced?: (report: SyncReport) => unknown;
  /** Hears each failure that `run` is going to retry. Default: `console.error`. */
  onError?: (error: unknown) => void;
}

export type Listing = Iterable<EntityVersion> | AsyncIterable<EntityVersion>;

export interface SyncReport {
  /** Changes that were pulled and applied. */
  pulled: number;
  /** Entities that a drift check stored again or removed; null if no check was due. */
  repaired: number | null;
}
