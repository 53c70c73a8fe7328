import { afterEach, expect, test } from '@jest/globals';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import type { TestGateway } from '../support/gateway.js';
import { type Scene, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const QUERY = `subscription ($filter: DeliveryFilter) {
  deliveryChanged(filter: $filter) { eventType status webhookSubscription { id } event { data } }
}`;

export function liveUpdateTests(gateway: TestGateway) {
  const stops: (() => unknown)[] = [];
  afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

  function watch(key: string, filter: object = {}) {
    const client = createClient({
      url: `${gateway.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      connectionParams: { authorization: `Bearer ${key}` },
    });
    const watcher = { changes: [] as any[], error: undefined as any };
    const unsubscribe = client.subscribe<any>(
      { query: QUERY, variables: { filter } },
      {
        next: ({ data }) => watcher.changes.push(data.deliveryChanged),
        error: (error) => (watcher.error = error),
        complete: () => undefined,
      },
    );
    stops.push(unsubscribe);
    return watcher;
  }

  /** The protocol does not confirm a subscription, so this publishes until each watcher has heard. */
  const attached = (scene: Scene, ...watchers: { changes: any[] }[]) =>
    eventually(async () => {
      if (watchers.every(({ changes }) => changes.length > 0)) return;
      await scene.publish({ type: 'probe.sent' });
      throw new Error('A watcher has heard nothing.');
    });
  const heard = ({ changes }: { changes: any[] }, change: object) =>
    eventually(() => expect(changes).toContainEqual(expect.objectContaining(change)));

  test('a watcher hears of its own deliveries, within its filter', async () => {
    const own = await setScene(gateway);
    const other = await setScene(gateway, { tenant: own.tenant });
    const { id } = await own.subscribe({ retryDelaysSeconds: [] }, ({ json }) =>
      json.type === 'job.lost' ? 500 : 200,
    );
    await other.subscribe();
    const [all, successes] = [watch(own.apiKey), watch(own.apiKey, { status: ['SUCCEEDED'] })];
    await attached(own, all, successes);

    await own.publish({ type: 'job.lost', data: { n: 1 } });
    await heard(all, { eventType: 'job.lost', status: 'FAILED', event: { data: { n: 1 } } });
    await own.publish({ type: 'job.done' });
    await heard(successes, { eventType: 'job.done' });
    expect(new Set(successes.changes.map(({ status }) => status))).toEqual(new Set(['SUCCEEDED']));
    expect(new Set(all.changes.map((each) => each.webhookSubscription.id))).toEqual(new Set([id]));
  });

  test('an open subscription follows a narrowed grant', async () => {
    const scene = await setScene(gateway);
    let release: (status: number) => void;
    const held = new Promise<number>((resolve) => (release = resolve));
    const receiver = await scene.subscribe({}, ({ json }) => (json.type === 'salary.paid' ? held : 200));
    const filter = { integrationId: scene.integrationId, status: ['SUCCEEDED', 'CANCELLED'] };
    const [watcher, admin] = [watch(scene.apiKey, filter), watch(gateway.admin.key!, filter)];
    await attached(scene, watcher, admin);

    await scene.publish({ type: 'salary.paid' });
    await eventually(() => expect(receiver.calls.map(({ json }) => json.type)).toContain('salary.paid'));
    const input = { tenant: scene.tenant, eventTypes: ['job.*'], entityTypes: [] };
    await gateway.admin.must('grantSet', { integrationId: scene.integrationId, input });
    release!(200);
    await heard(admin, { eventType: 'salary.paid' });
    await scene.publish({ type: 'job.done' });
    await heard(watcher, { eventType: 'job.done' });
    expect(JSON.stringify(watcher.changes)).not.toContain('salary');
  });

  test('revoking a key ends the subscriptions of the key and of its portal links', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    const input = { kind: 'INTEGRATION', integrationId: scene.integrationId };
    const { apiKey, key } = await gateway.admin.must('apiKeyCreate', { input }, 'apiKey key { id }');
    const { token } = await gateway.as(apiKey).must('portalLinkCreate', { input: {} }, 'token');
    const watchers = [watch(apiKey), watch(token)];
    await attached(scene, ...watchers);

    await gateway.admin.must('apiKeyRevoke', { id: key.id });
    await scene.publish({ type: 'salary.paid' });
    for (const watcher of watchers) {
      await eventually(() =>
        expect(watcher.error).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]),
      );
      expect(JSON.stringify(watcher.changes)).not.toContain('salary');
    }
  });
}
