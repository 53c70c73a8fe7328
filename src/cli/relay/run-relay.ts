import { hasNoIgnoredTlsOption } from '../../model/mysql-url.js';
import { OutboxError } from '../../store/outbox/outbox-connection.js';
import { createTableStatement } from '../../store/outbox/outbox-table.js';
import { Outbox } from '../../store/outbox/outbox.js';
import type { ClientOptions } from '../client/options.js';
import { CommandError, UsageError } from '../failure.js';
import { counted } from '../terminal/counted.js';
import { print, printJson } from '../terminal/print.js';
import { describeOutboxError, relayRows } from './relay-rows.js';

export interface RelayOptions extends ClientOptions {
  database?: string;
  table: string;
  pollMs: number;
  once?: boolean;
  printTable?: boolean;
  createTable?: boolean;
  rejected?: boolean;
  requeue?: true | string[];
}

export async function runRelay(options: RelayOptions): Promise<void> {
  if (options.printTable) return print(...`${createTableStatement(options.table)};`.split('\n'));

  const outbox = new Outbox(databaseUrlOf(options.database!), options.table);
  try {
    if (options.createTable) await createTable(outbox, options);
    else if (options.rejected) await listRejected(outbox, options);
    else if (options.requeue) await requeue(outbox, options.requeue, options);
    else await relayRows(outbox, options);
  } catch (error) {
    throw error instanceof OutboxError ? new CommandError(describeOutboxError(error)) : error;
  } finally {
    await outbox.close();
  }
}

/** Checked here and not by the option's parser, whose message would quote the password. */
function databaseUrlOf(text: string): URL {
  if (!hasNoIgnoredTlsOption(text))
    throw new UsageError(
      '--database takes no TLS option but ?ssl=true, which also verifies the certificate.',
    );
  const url = URL.parse(text);
  if (url?.protocol === 'mysql:' && url.hostname && url.pathname.length > 1 && isDecodable(text)) return url;
  throw new UsageError(
    '--database must be a URL such as mysql://user:password@host:3306/name, with special characters percent-encoded.',
  );
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

async function createTable(outbox: Outbox, { table, json }: RelayOptions): Promise<void> {
  await outbox.create();
  // Fails if a table of that name was there already, with other columns.
  await outbox.waiting();
  if (json) printJson({ table });
  else print(`The table ${table} is ready.`);
}

async function listRejected(outbox: Outbox, { json }: RelayOptions): Promise<void> {
  for await (const page of outbox.rejected()) {
    for (const row of page) {
      if (json) printJson(row);
      else print(`${row.id}  ${row.rejectedAt.toISOString()}  ${row.reason ?? ''}`);
    }
  }
}

async function requeue(outbox: Outbox, ids: true | string[], { json }: RelayOptions): Promise<void> {
  const count = await outbox.requeue(ids === true ? 'all' : ids.map(BigInt));
  if (json) printJson({ count });
  else print(`Queued ${counted(count, 'row')} again.`);
  const missing = ids === true ? 0 : new Set(ids.map(BigInt)).size - count;
  if (missing > 0)
    throw new CommandError(`${counted(missing, 'id names', 'ids name')} no row that --rejected lists.`);
}
