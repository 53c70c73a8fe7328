import { SECOND } from '../../model/clock.js';
import { pause } from '../../model/repeater.js';
import { OutboxError } from '../../store/outbox/outbox-connection.js';
import type { Outbox } from '../../store/outbox/outbox.js';
import { connect } from '../client/connect.js';
import { GatewayError } from '../client/graphql-client.js';
import type { ClientOptions } from '../client/options.js';
import { counted } from '../terminal/counted.js';
import { print, printJson, printNote } from '../terminal/print.js';
import { untilSignal } from '../until-signal.js';
import { Drain, type Progress } from './drain.js';

const FIRST_WAIT = SECOND / 4;
const LONGEST_WAIT = 5 * SECOND;
const WRONG_KEY = ['UNAUTHENTICATED', 'FORBIDDEN'];

/** Drains the outbox until a signal comes, and waits out every failure that can pass. */
export async function relayRows(
  outbox: Outbox,
  options: ClientOptions & { pollMs: number; once?: boolean },
): Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  void untilSignal().then(() => stopping.abort());
  const drain = new Drain(outbox, await connect(options), options.json ? printJson : printProgress);

  let hasWorked = false;
  let lastFailure = '';
  let waitMs = FIRST_WAIT;
  while (!signal.aborted) {
    try {
      const foundRows = await drain.nextPage(signal);
      if (!foundRows && !hasWorked) await drain.checkKey();
      if (!options.once && (!hasWorked || lastFailure)) printNote(`Relaying ${outbox.tableName}.`);
      [hasWorked, lastFailure, waitMs] = [true, '', FIRST_WAIT];
      if (foundRows) continue;
      if (options.once) return;
      await pause(options.pollMs, signal);
    } catch (error) {
      if (options.once || !canPass(error, hasWorked)) throw error;
      const message = error instanceof OutboxError ? describeOutboxError(error) : error.message;
      if (message !== lastFailure) printNote(`hookwell: ${message} Trying again.`);
      lastFailure = message;
      await pause(waitMs, signal);
      waitMs = Math.min(waitMs * 2, LONGEST_WAIT);
    }
  }
}

/** A table or a login that has worked before is taken to be under repair. */
function canPass(error: unknown, hasWorked: boolean): error is Error {
  if (error instanceof OutboxError) return hasWorked || error.kind === 'outage';
  return error instanceof GatewayError && !WRONG_KEY.includes(error.code);
}

export function describeOutboxError({ kind, message }: OutboxError): string {
  const advice = {
    login: ' Check the user, password and name in --database.',
    privilege: ' Relaying needs SELECT, UPDATE and DELETE on the table, and --create-table also CREATE.',
    'no-table': ' Create it with --create-table, or check --table.',
    'other-table': ' Compare the table with --print-table.',
    'unsafe-login': '',
    outage: '',
  };
  return `Cannot use the outbox (${message}).${advice[kind]}`;
}

function printProgress(progress: Progress): void {
  if ('rejected' in progress) return print(`Set row ${progress.rejected} aside: ${progress.reason}`);
  const { published, duplicates } = progress;
  const known = duplicates > 0 ? `; the gateway had ${duplicates} of them already` : '';
  print(`Published ${counted(published, 'row')}${known}.`);
}
