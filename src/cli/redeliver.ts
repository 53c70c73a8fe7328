import { Command } from 'commander';
import { connect } from './client/connect.js';
import {
  deliveryFilterOf,
  type DeliveryFilterOptions,
  withDeliveryFilter,
} from './client/delivery-filter.js';
import { type ClientOptions, withClientOptions } from './client/options.js';
import { counted } from './terminal/counted.js';
import { print, printJson } from './terminal/print.js';

interface RedeliverOptions extends ClientOptions, DeliveryFilterOptions {
  failedOnly?: boolean;
}

const REDELIVER = `mutation ($input: RedeliverInput) {
  redeliver(input: $input) { count userErrors { code field message } }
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
  const { count } = await client.mutate<{ count: number }>(REDELIVER, { input });
  if (options.json) printJson({ count });
  else print(`Queued ${counted(count, 'delivery', 'deliveries')} again.`);
}
