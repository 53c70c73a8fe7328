import { Command } from 'commander';
import type { UserError } from '../model/user-error.js';
import { connect } from './client/connect.js';
import {
  deliveryFilterOf,
  type DeliveryFilterOptions,
  withDeliveryFilter,
} from './client/delivery-filter.js';
import { type ClientOptions, withClientOptions } from './client/options.js';
import { EXIT_FAILURE } from './failure.js';
import { counted } from './terminal/counted.js';
import { print, printJson, printNote } from './terminal/print.js';

interface RedeliverOptions extends ClientOptions, DeliveryFilterOptions {
  failedOnly?: boolean;
}

interface Answer {
  redeliver: { count: number; skippedCount: number; userErrors: UserError[] };
}

const REDELIVER = `mutation ($input: RedeliverInput) {
  redeliver(input: $input) { count skippedCount userErrors { code field message } }
}`;

export function redeliverCommand(): Command {
  const command = new Command('redeliver')
    .summary('send failed deliveries again')
    .description(
      "Send an integration's failed deliveries again, and bring forward those that wait for a retry.",
    )
    .argument('[ids...]', 'only these deliveries, even if they succeeded')
    .option('--failed-only', 'leave alone what waits for a retry');
  return withClientOptions(withDeliveryFilter(command)).action(redeliver);
}

async function redeliver(ids: string[], options: RedeliverOptions): Promise<void> {
  const client = await connect(options);
  const input = {
    ...deliveryFilterOf(options),
    deliveryIds: ids.length > 0 ? ids : undefined,
    includeRetrying: !options.failedOnly,
  };
  const { count, skippedCount, userErrors } = (await client.request<Answer>(REDELIVER, { input })).redeliver;
  // Some may be queued although others are refused, such as those of a disabled subscription.
  if (userErrors.length === 0 || skippedCount > 0) {
    if (options.json) printJson({ count, skippedCount });
    else print(`Queued ${counted(count, 'delivery', 'deliveries')} again.`);
  }
  if (userErrors.length === 0) return;

  const { describeRefusal } = await import('./client/graphql-client.js');
  for (const refusal of userErrors) {
    const [, field, index] = refusal.field ?? [];
    const id = field === 'deliveryIds' ? ids[Number(index)] : undefined;
    printNote(`hookwell: ${id === undefined ? describeRefusal(refusal) : `${id}: ${refusal.message}`}`);
  }
  process.exitCode = EXIT_FAILURE;
}
