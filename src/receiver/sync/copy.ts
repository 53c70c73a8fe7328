import { parseJson } from '../parse-json.js';
import { decodeState, encodeState } from './saved-state.js';
import type { Change } from './source.js';
import type { EntityKey, EntityVersion, SyncedEntity, SyncOptions } from './sync-options.js';
import { VersionIndex } from './version-index.js';

type Storage = Pick<SyncOptions, 'upsert' | 'remove' | 'cursor' | 'list'>;

/** No entity has it, so a drift check repairs an entity that is left with it. */
const UNKNOWN_VERSION = '0';

/** The user's copy and its cursor. The saved cursor is never ahead of the copy. */
export class Copy {
  private constructor(
    private readonly storage: Storage,
    public cursor: string | null,
    /** Stands in for `list`. As saved, it names at least every entity that the copy holds. */
    private readonly ledger: VersionIndex | null,
  ) {}

  static async open(storage: Storage): Promise<Copy> {
    const { cursor, held } = decodeState(await storage.cursor.load());
    const ledger = storage.list ? null : new VersionIndex();
    for (const entity of held ?? []) ledger?.set(entity, entity.version);
    return new Copy(storage, cursor, ledger);
  }

  async *list(): AsyncGenerator<EntityVersion> {
    for await (const { type, id, version } of this.ledger ?? (await this.storage.list!())) {
      // A database may hand ids and versions back as numbers.
      yield { type, id: String(id), version: String(version) };
    }
  }

  async isEmpty(): Promise<boolean> {
    const entities = this.list();
    const { done } = await entities.next();
    await entities.return(undefined);
    return done === true;
  }

  async apply(changes: readonly Change[], cursor = this.cursor): Promise<void> {
    await this.announce(changes);
    for (const change of changes) await (change.deleted ? this.removeOne(change) : this.upsertOne(change));
    if (cursor !== this.cursor || (this.ledger && changes.length > 0)) await this.save(cursor);
  }

  async remove(keys: readonly EntityKey[]): Promise<void> {
    for (const key of keys) await this.removeOne(key);
    if (this.ledger && keys.length > 0) await this.save(this.cursor);
  }

  /** Written ahead: an entity that is stored just before a crash, and deleted for good after it, must be found. */
  private async announce(changes: readonly Change[]): Promise<void> {
    const { ledger } = this;
    const added = changes.filter(
      (change) => ledger && !change.deleted && (ledger.get(change) ?? UNKNOWN_VERSION) === UNKNOWN_VERSION,
    );
    for (const change of added) ledger?.set(change, UNKNOWN_VERSION);
    if (added.length > 0) await this.save(this.cursor);
  }

  private async upsertOne(change: Change): Promise<void> {
    await this.storage.upsert(entityOf(change));
    this.ledger?.set(change, change.version);
  }

  private async removeOne({ type, id }: EntityKey): Promise<void> {
    await this.storage.remove({ type, id });
    this.ledger?.delete({ type, id });
  }

  private async save(cursor: string | null): Promise<void> {
    await this.storage.cursor.save(encodeState({ cursor, held: this.ledger }));
    this.cursor = cursor;
  }
}

function entityOf({ type, id, version, dataJson, updatedAt }: Change): SyncedEntity {
  let data: unknown;
  return {
    type,
    id,
    version,
    dataJson,
    updatedAt,
    get data() {
      return (data ??= parseJson(dataJson ?? 'null'));
    },
  };
}
