import type { Caller } from '../model/access.js';
import type { AuditedAction, AuditEntry } from '../model/audit.js';
import { newId } from '../model/ids.js';
import { Conditions } from './database/conditions.js';
import type { Sql } from './database/sql.js';

/** Call in the transaction of the change itself. A null caller is the gateway. */
export function recordAudit(
  sql: Sql,
  caller: Caller | null,
  what: AuditedAction,
  now: number,
): Promise<void> {
  const actorKind = caller?.kind === 'INTEGRATION' && caller.via !== 'KEY' ? caller.via : caller?.kind;
  return sql.insert('audit_entries', 'id, actorKind, actorId, action, subject, integrationId, detail', [
    [
      newId(now),
      actorKind ?? 'GATEWAY',
      caller?.keyId ?? null,
      what.action,
      what.subject,
      what.integrationId ?? null,
      what.detail ?? null,
    ],
  ]);
}

/** Newest first. */
export function listAuditEntries(
  sql: Sql,
  integrationId: string | null,
  { beforeId, limit }: { beforeId: string | null; limit: number },
): Promise<AuditEntry[]> {
  const where = new Conditions().andIfSet('integrationId = ?', integrationId).andIfSet('id < ?', beforeId);
  return sql.rows(`SELECT * FROM audit_entries WHERE ${where.text} ORDER BY id DESC LIMIT ?`, [
    ...where.parameters,
    limit,
  ]);
}
