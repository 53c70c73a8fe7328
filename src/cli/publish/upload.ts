import { GatewayError } from '../client/graphql-client.js';
import { LineError } from '../input/object-splitter.js';
import type { InputObject } from '../input/read-objects.js';

/** Stores all of the values or none, and resolves to how many of them the gateway had already. */
export type StoreBatch = (values: InputObject['value'][]) => Promise<number>;

/** After these, the gateway may have committed the batch. */
const OUTCOME_UNKNOWN = ['NO_ANSWER', 'BAD_ANSWER', 'UNAVAILABLE', 'INTERNAL_SERVER_ERROR'];
const NOT_ABOUT_THE_INPUT = ['UNREACHABLE', 'UNAUTHENTICATED', 'RATE_LIMITED', 'GRAPHQL_VALIDATION_FAILED'];

/** Sends one batch at a time, so what is stored is always an unbroken start of the input. */
export class Upload {
  stored = 0;
  duplicates = 0;
  /** Where the last stored object starts. */
  lastLine: number | null = null;
  unconfirmed: InputObject[] = [];

  constructor(private readonly storeBatch: StoreBatch) {}

  /** Halves a refused batch until the bad object stands alone, with everything before it stored. */
  async send(batch: InputObject[]): Promise<void> {
    try {
      this.duplicates += await this.storeBatch(batch.map(({ value }) => value));
      this.stored += batch.length;
      this.lastLine = batch.at(-1)!.line;
    } catch (error) {
      if (!(error instanceof GatewayError) || NOT_ABOUT_THE_INPUT.includes(error.code)) throw error;
      if (OUTCOME_UNKNOWN.includes(error.code)) {
        this.unconfirmed = batch;
        throw error;
      }
      if (batch.length === 1) throw new LineError(batch[0]!.line, aboutOneObject(error.message));
      const half = Math.ceil(batch.length / 2);
      await this.send(batch.slice(0, half));
      await this.send(batch.slice(half));
    }
  }
}

/** The file has no GraphQL variable and no batch, so its reader should not hear of them. */
function aboutOneObject(message: string): string {
  return message
    .replace(/^Variable "\$\w+" got an invalid value at "\w+\[0\]\.?([^"]*)"; /, '$1: ')
    .replace(/^(\w+\.0\b\.?)?(: )?/, '')
    .replace(/^Field "tenant" .* was not provided\.$/, 'It has no "tenant". Add one, or give --tenant.');
}
