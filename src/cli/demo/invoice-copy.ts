import { isDeepStrictEqual } from 'node:util';
import type { Entity } from '../client/resync-pages.js';

export interface InvoiceWebhook {
  entity: { id: string; change: string; version: string };
  data?: unknown;
}

/** What the receiver knows. A deleted invoice keeps its version, so a late webhook cannot bring it back. */
export class InvoiceCopy {
  private known = new Map<string, { version: bigint; data: unknown }>();

  apply({ entity: { id, change, version }, data }: InvoiceWebhook): void {
    if (BigInt(version) <= (this.known.get(id)?.version ?? -1n)) return;
    this.known.set(id, { version: BigInt(version), data: change === 'DELETE' ? undefined : data });
  }

  /** A full resync lists what is alive, so the rest was deleted. */
  replaceWith(entities: Entity[]): void {
    const alive = entities.filter(({ deleted }) => !deleted);
    this.known = new Map(
      alive.map(({ id, version, dataJson }) => [
        id,
        { version: BigInt(version), data: JSON.parse(dataJson ?? 'null') as unknown },
      ]),
    );
  }

  /** How many invoices are missing, stale or left over. */
  differencesFrom(source: ReadonlyMap<string, unknown>): number {
    const ids = new Set([...source.keys(), ...this.known.keys()]);
    return [...ids].filter((id) => !isDeepStrictEqual(source.get(id), this.known.get(id)?.data)).length;
  }
}
