import { expect, test } from '@jest/globals';
import type { GatewayProcess } from '../support/gateway-process.js';
import { setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { PUBLISH } from './refusal.js';

const MESSAGE = "Something went wrong inside the gateway. The gateway's log has the cause.";

export function internalErrors(gateway: GatewayProcess) {
  test('reaches the log with its cause, and the client without SQL or a stack', async () => {
    const { tenant, client, apiKey } = await setScene(gateway);
    const events = [{ tenant, type: 'a', entity: { type: 'a', id: '1', change: 'CREATE' } }];
    const { sql } = gateway.backend;
    await gateway.admin.must('publish', { events });

    // No background work reads this column.
    await sql('ALTER TABLE entities RENAME COLUMN dataJson TO elsewhere');
    const [query, mutation, rest] = await Promise.all([
      client.post({ query: `{ entities(tenant: "${tenant}", type: "a", ids: [1]) { data } }` }),
      gateway.admin.post({ query: PUBLISH, variables: { events } }),
      fetch(`${gateway.url}/resync?tenant=${tenant}`, { headers: { authorization: `Bearer ${apiKey}` } }),
    ]).finally(() => sql('ALTER TABLE entities RENAME COLUMN elsewhere TO dataJson'));

    for (const { text } of [query, mutation]) {
      const place = { locations: expect.any(Array), path: expect.any(Array) };
      const error = { message: MESSAGE, ...place, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
      expect(JSON.parse(text)).toEqual({ data: null, errors: [error] });
    }
    const problem = { type: 'about:blank', title: 'Internal Server Error', status: 500, detail: MESSAGE };
    expect(await rest.json()).toEqual(problem);
    await eventually(() =>
      expect(gateway.logs.filter((line) => JSON.stringify(line).includes('Unknown column'))).toHaveLength(3),
    );
    gateway.logs.length = 0;
  });
}
