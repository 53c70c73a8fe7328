import { quote } from '../../model/user-error.js';
import type { GraphqlClient } from '../client/graphql-client.js';
import type { ClientOptions } from '../client/options.js';
import { CommandError } from '../failure.js';
import { print, printJson } from '../terminal/print.js';
import { table } from '../terminal/table.js';
import { mayExist } from './check-selectors.js';
import {
  type Attempt,
  ATTEMPT_FIELDS,
  type Delivery,
  DELIVERY_FIELDS,
  outcomeOf,
} from './delivery-fields.js';

const HEADINGS = ['ATTEMPT', 'STARTED', 'TOOK', 'OUTCOME', 'ANSWER'];
const DELIVERY = `query ($id: ID!) { delivery(id: $id) { ${DELIVERY_FIELDS} attempts { ${ATTEMPT_FIELDS} } } }`;

export async function showDelivery(
  client: GraphqlClient,
  id: string,
  { json }: ClientOptions,
): Promise<void> {
  const { delivery } = await client.request<{ delivery: Delivery | null }>(DELIVERY, { id });
  if (delivery === null) {
    const hint = (await mayExist(client, 'event', id)) ? " It is an event's id: give it with --event." : '';
    throw new CommandError(`This key sees no delivery ${quote(id)}.${hint}`);
  }
  if (json) return printJson(delivery);

  const { event, webhookSubscription, attempts } = delivery;
  const facts = [
    ['Delivery', delivery.id],
    ['Status', delivery.status],
    ['Reason', delivery.statusReason],
    ['Event', event && `${event.id}  ${event.tenant}  ${event.type}  ${event.occurredAt}`],
    ['Subscription', `${webhookSubscription.id}  ${webhookSubscription.url}`],
    ['Next attempt', delivery.nextAttemptAt],
    ['Kept until', delivery.retainedUntil],
  ];
  print(...table(facts.filter((fact): fact is string[] => fact[1] !== null)));
  if (attempts.length > 0) print('', ...table([HEADINGS, ...attempts.map(rowOf)]));
}

function rowOf(attempt: Attempt): string[] {
  const { number, startedAt, durationMs, responseBody } = attempt;
  return [
    String(number),
    startedAt,
    `${durationMs} ms`,
    outcomeOf(attempt),
    responseBody ? quote(responseBody) : '-',
  ];
}
