import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';

function operationsOf(page: string): string[] {
  const text = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8');
  return [...text.matchAll(/```graphql\n(.*?)```/gs)].map(([, query]) => query);
}

export function describeManual(gateway: TestGateway) {
  test("the manual's operations on stages, the catalogue and operational events run in order", async () => {
    const { url } = await startReceiver();
    const answers: Record<string, any> = {};
    const integration = () => gateway.as(answers.integrationCreate.apiKey);
    async function run(queries: string[], variables: object = {}) {
      for (const query of queries) {
        const client = query.startsWith('# Integration key') ? integration() : gateway.admin;
        const promotionId = answers.promotionRequest?.promotion.id;
        const data = await client.request(query, { url, promotionId, ...variables });
        expect(Object.values<any>(data).flatMap(({ userErrors = [] }) => userErrors)).toEqual([]);
        Object.assign(answers, data);
      }
    }

    const [setUp, ...promotion] = operationsOf('stages');
    await run([setUp]);
    const { webhookSubscription } = await integration().must(
      'webhookSubscriptionCreate',
      { input: { url, eventTypes: ['invoice.*'] } },
      'webhookSubscription { id }',
    );
    await run(promotion, { subscriptionId: webhookSubscription.id });
    await run([...operationsOf('catalogue'), ...operationsOf('operational-events')]);

    expect(answers.promotionApprove.subscriptions).toHaveLength(1);
    expect(answers.eventTypes.nodes).toMatchObject([{ name: 'invoice.paid' }]);
    expect(answers.webhookSubscriptionCreate.secret).toMatch(/^whsec_/);
  });
}
