import type { Sql } from '../store/database/sql.js';
import {
  type EntityKey,
  type EntityWrite,
  findSourceVersions,
  type SourceVersion,
  writeEntities,
} from '../store/entity-state/write-entities.js';
import { lockTenantHeads, saveTenantHeads } from '../store/tenant-positions.js';

/** Tenant codes and types have no spaces, so this is unambiguous. */
export function textOfKey({ tenant, type, id }: EntityKey): string {
  return `${tenant} ${type} ${id}`;
}

/** Positions and entity state within one transaction, which holds the tenants from `open` to its commit. */
export class EntityLedger {
  private readonly writes = new Map<string, EntityWrite>();

  private constructor(
    private readonly heads: Map<string, number>,
    private readonly known: Map<string, SourceVersion>,
  ) {}

  /** `compared` names the entities whose stored versions will be asked about. */
  static async open(
    sql: Sql,
    tenants: Iterable<string>,
    compared: readonly EntityKey[],
  ): Promise<EntityLedger> {
    const heads = await lockTenantHeads(sql, [...new Set(tenants)]);
    const known = await findSourceVersions(sql, compared);
    return new EntityLedger(heads, new Map(known.map((entity) => [textOfKey(entity), entity])));
  }

  nextPosition(tenant: string): number {
    const position = this.heads.get(tenant)! + 1;
    this.heads.set(tenant, position);
    return position;
  }

  has(key: EntityKey): boolean {
    return this.known.has(textOfKey(key));
  }

  /** How a source version stands to the entity's. Of two with the same version, a deletion counts as the later. */
  compare(key: EntityKey, sourceVersion: string | null): 'older' | 'same' | 'newer' | 'unknown' {
    const current = sourceVersion === null ? undefined : this.known.get(textOfKey(key));
    if (sourceVersion === null || current?.sourceVersion == null) return 'unknown';
    const difference = BigInt(sourceVersion) - BigInt(current.sourceVersion);
    if (difference === 0n) return current.deletedByEventId === null ? 'same' : 'older';
    return difference < 0n ? 'older' : 'newer';
  }

  write(entity: EntityWrite): void {
    const key = textOfKey(entity);
    entity.sourceVersion ??= this.known.get(key)?.sourceVersion ?? null;
    this.known.set(key, entity);
    this.writes.set(key, entity);
  }

  async save(sql: Sql): Promise<void> {
    await writeEntities(sql, [...this.writes.values()]);
    await saveTenantHeads(sql, this.heads);
  }
}
