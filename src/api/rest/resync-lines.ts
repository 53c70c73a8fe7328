import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { Entity } from '../../model/entity.js';
import { RawJson, stringifyExact } from '../../model/exact-json.js';
import type { Fault } from '../../model/fault.js';
import type { ResyncPage } from '../../recovery/resync.js';
import { headOf } from '../http/responses.js';
import { PROBLEM } from './problem.js';

const ENTITY_LINE = z
  .object({
    tenant: z.string(),
    type: z.string(),
    id: z.string(),
    version: z.string().describe('Decimal digits; grows with every change.'),
    deleted: z.boolean(),
    updatedAt: z.iso.datetime(),
    data: z.unknown().describe('As published, with spaces for line breaks. Null on a tombstone.'),
  })
  .meta({ id: 'ResyncEntity' });

const CURSOR_LINE = z
  .object({
    cursor: z.string().describe('Resumes after the lines before this one.'),
    hasMore: z.boolean().describe('False on the last line of a complete stream.'),
  })
  .meta({ id: 'ResyncCursor' });

const FAULT_LINE = z
  .object({ error: PROBLEM })
  .meta({ id: 'ResyncError', description: 'Ends a stream that cannot go on.' });

export const RESYNC_LINE = z.union([ENTITY_LINE, CURSOR_LINE, FAULT_LINE]).meta({ id: 'ResyncLine' });

export function linesOf({ entities, cursor, hasMore }: ResyncPage): string {
  return entities.map(entityLine).join('') + line({ cursor, hasMore });
}

export function faultLine(fault: Fault): string {
  const { status } = headOf(fault);
  const { code, message: detail } = fault;
  return line({ error: { type: 'about:blank', title: STATUS_CODES[status]!, status, detail, code } });
}

function entityLine({ tenant, type, id, version, deleted, updatedAt, dataJson }: Entity): string {
  return line({
    tenant,
    type,
    id,
    version: String(version),
    deleted,
    updatedAt: new Date(updatedAt).toISOString(),
    // JSON has line breaks only between its tokens.
    data: new RawJson((dataJson ?? 'null').replace(/[\r\n]+/g, ' ')),
  });
}

function line(members: z.input<typeof RESYNC_LINE>): string {
  return `${stringifyExact(members)}\n`;
}
