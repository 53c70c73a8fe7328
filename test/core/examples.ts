import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Kind, parse } from 'graphql';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';

const PAGES = ['concepts', 'subscriptions', 'publishing', 'recovery', 'api', 'security'];

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** What a reader copies from one answer into the variables of the next. */
function copiedFrom(data: any) {
  const copied = {
    integrationId: data.integrationCreate?.integration.id,
    integrationKey: data.integrationCreate?.apiKey,
    subscriptionId: data.webhookSubscriptionCreate?.webhookSubscription.id,
    cursor: data.resync?.cursor,
  };
  return Object.fromEntries(Object.entries(copied).filter(([, value]) => value));
}

export function examples(gateway: TestGateway) {
  /** Fails on any error or refusal. Returns the last answer of each root field. */
  async function runInOrder(operations: { query: string; operationName?: string }[], url: string) {
    const variables: Record<string, string> = { url };
    const answers: Record<string, any> = {};
    for (const operation of operations) {
      const client = operation.query.startsWith('# Integration key')
        ? gateway.as(variables.integrationKey)
        : gateway.admin;
      const { data, errors = [] } = await client.post({ ...operation, variables });
      const userErrors = Object.values<any>(data ?? {}).flatMap((payload) => payload?.userErrors ?? []);
      expect([operation, ...errors, ...userErrors]).toEqual([operation]);
      Object.assign(variables, copiedFrom(data));
      Object.assign(answers, data);
    }
    return answers;
  }

  test("the playground's operations run in order, and deliver a webhook", async () => {
    const query = read('src/api/playground/examples.graphql');
    const operations = parse(query).definitions.flatMap((each) =>
      each.kind === Kind.OPERATION_DEFINITION ? [{ query, operationName: each.name!.value }] : [],
    );
    const receiver = await startReceiver();
    const answers = await runInOrder(operations, receiver.url);

    expect(answers.deliveries.nodes).toHaveLength(1);
    expect(answers.resync.entities).toMatchObject([{ type: 'invoice', id: '42' }]);
    expect((await receiver.received(2)).map(({ json }) => json.type)).toEqual([
      'webhook.test',
      'invoice.created',
    ]);
  });

  test("the manual's operations run in order, and deliver a webhook", async () => {
    const operations = PAGES.flatMap((page) =>
      [...read(`docs/${page}.md`).matchAll(/```graphql\n(.*?)```/gs)].map(([, query]) => ({ query })),
    );
    const receiver = await startReceiver();
    const answers = await runInOrder(operations, receiver.url);

    expect(answers.resync.entities.map(({ id }: any) => id)).toEqual(['42', '40', '41']);
    expect((await receiver.received(3))[2].json).toMatchObject({ type: 'invoice.updated', tenant: 'acme' });
  });
}
