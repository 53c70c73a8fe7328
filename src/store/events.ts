import type { Actor, StoredEvent } from '../model/event.js';
import type { Sql } from './database/sql.js';
import type { EventRow } from './entities/event.entity.js';

const COLUMNS = `id, tenant, type, occurredAt, entityType, entityId, entityChange, entityVersion,
  dataJson, previousAttributesJson, parentsJson, actorJson`;

export function insertEvents(sql: Sql, events: readonly StoredEvent[]): Promise<void> {
  return sql.insert(
    'events',
    COLUMNS,
    events.map(({ entity, ...event }) => [
      event.id,
      event.tenant,
      event.type,
      event.occurredAt,
      entity?.type ?? null,
      entity?.id ?? null,
      entity?.change ?? null,
      entity?.version == null ? null : Number(entity.version),
      event.dataJson,
      event.previousAttributesJson,
      event.parents && JSON.stringify(event.parents),
      event.actor && JSON.stringify(event.actor),
    ]),
  );
}

export async function findEvents(sql: Sql, ids: readonly string[]): Promise<Map<string, StoredEvent>> {
  if (ids.length === 0) return new Map();
  const rows = await sql.rows<EventRow>(`SELECT ${COLUMNS} FROM events WHERE id IN (?)`, [ids]);
  return new Map(rows.map((row) => [row.id, eventOf(row)]));
}

function eventOf(row: EventRow): StoredEvent {
  const version = row.entityVersion === null ? null : String(row.entityVersion);
  return {
    id: row.id,
    tenant: row.tenant,
    type: row.type,
    occurredAt: row.occurredAt,
    entity: row.entityChange && {
      type: row.entityType!,
      id: row.entityId!,
      change: row.entityChange,
      version,
    },
    dataJson: row.dataJson,
    previousAttributesJson: row.previousAttributesJson,
    parents: row.parentsJson === null ? null : (JSON.parse(row.parentsJson) as Record<string, string>),
    actor: row.actorJson === null ? null : (JSON.parse(row.actorJson) as Actor),
  };
}
