/**
 * Publish, then delete. Whatever happens in between, the row is sent again under the same idempotency key.
 * Relays need no lock: each sends the waiting rows oldest first, so a second one only adds repeats that the
 * gateway drops, and one that hangs holds up nobody.
 */
import { chunks } from '../../model/chunks.js';
import type { Outbox, RowName, WaitingRow } from '../../store/outbox/outbox.js';
import type { GraphqlClient } from '../client/graphql-client.js';
import { publishBatch } from './publish-batch.js';
import { type RowEvent, eventOfRow } from './row-event.js';

const MIB = 1024 * 1024;
const MAX_ROW_BYTES = 10 * MIB;
/** Well under the gateway's 10 MiB. A larger row goes alone. */
const BATCH_LIMITS = { count: Infinity, bytes: 4 * MIB, bytesOf: ({ bytes }: { bytes: number }) => bytes };
const MAX_REASON_LENGTH = 2000;

/** What `--json` prints. */
export type Progress = { published: number; duplicates: number } | { rejected: string; reason: string };

export class Drain {
  constructor(
    private readonly outbox: Outbox,
    private readonly client: GraphqlClient,
    private readonly report: (progress: Progress) => void,
  ) {}

  /** Resolves to whether any row was waiting. */
  async nextPage(signal: AbortSignal): Promise<boolean> {
    const waiting = await this.outbox.waiting();
    for (const rows of chunks(waiting, BATCH_LIMITS)) {
      if (signal.aborted) break;
      // Measured again, because JSON can grow when it is written anew.
      for (const batch of chunks(await this.read(rows), BATCH_LIMITS)) await this.send(batch);
    }
    return waiting.length > 0;
  }

  /** Throws if the key cannot publish, which an empty table would hide until its first row. */
  async checkKey(): Promise<void> {
    await publishBatch(this.client, []);
  }

  private async read(rows: WaitingRow[]): Promise<RowEvent[]> {
    const first = rows[0]!;
    if (first.bytes > MAX_ROW_BYTES) {
      await this.setAside(first, `TOO_LARGE: The row takes ${first.bytes} bytes. An event may take 1 MiB.`);
      return [];
    }
    const events: RowEvent[] = [];
    for (const row of await this.outbox.read(rows)) {
      const event = eventOfRow(row);
      if (typeof event === 'string') await this.setAside(row, `INVALID: ${event}`);
      else events.push(event);
    }
    return events;
  }

  private async send(batch: RowEvent[]): Promise<void> {
    if (batch.length === 0) return;
    const answer = await publishBatch(
      this.client,
      batch.map(({ event }) => event),
    );

    if ('duplicates' in answer) {
      await this.outbox.remove(batch);
      this.report({ published: batch.length, duplicates: answer.duplicates });
    } else if ('reasons' in answer) {
      for (const [index, reason] of answer.reasons) await this.setAside(batch[index]!, reason);
      await this.send(batch.filter((_, index) => !answer.reasons.has(index)));
    } else if (batch.length === 1) {
      await this.setAside(batch[0]!, answer.refusal);
    } else {
      for (const half of chunks(batch, { count: Math.ceil(batch.length / 2) })) await this.send(half);
    }
  }

  private async setAside(row: RowName, fullReason: string): Promise<void> {
    const reason = fullReason.slice(0, MAX_REASON_LENGTH).toWellFormed();
    await this.outbox.setAside(row, reason);
    this.report({ rejected: row.id, reason });
  }
}
