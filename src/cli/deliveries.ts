import { Command, InvalidArgumentError } from 'commander';
import { DELIVERY_STATUSES } from '../model/delivery.js';
import { connect } from './client/connect.js';
import { withDeliveryFilter } from './client/delivery-filter.js';
import { listed, wholeNumber, withClientOptions } from './client/options.js';
import { listDeliveries, type ListOptions } from './deliveries/list-deliveries.js';
import { showDelivery } from './deliveries/show-delivery.js';

export function deliveriesCommand(): Command {
  const command = new Command('deliveries')
    .summary('list deliveries, or show one with its attempts')
    .description('List deliveries, newest first, or show one with its attempts.')
    .argument('[id]', 'the delivery to show')
    .option('--status <statuses>', `any of ${DELIVERY_STATUSES.join(', ')}`, statuses)
    .option('--event <id>', "only this event's")
    .option('--event-type <type>', 'only events of this type')
    .option('--limit <count>', 'how many to list', wholeNumber(1, 1e9), 50);
  return withClientOptions(withDeliveryFilter(command)).action(
    async (id: string | undefined, options: ListOptions) => {
      const client = await connect(options);
      await (id === undefined ? listDeliveries(client, options) : showDelivery(client, id, options));
    },
  );
}

function statuses(text: string, earlier?: string[]): string[] {
  const names = listed(text.toUpperCase(), earlier);
  if (names.every((name) => DELIVERY_STATUSES.some((status) => status === name))) return names;
  throw new InvalidArgumentError(`Choose from ${DELIVERY_STATUSES.join(', ')}.`);
}
