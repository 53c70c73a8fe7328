// A process that both publishes and sends stores deliveries already leased, and calls without a claim.
import { expect, test } from '@jest/globals';
import mysql from 'mysql2/promise';
import { useGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const gateway = useGateway('servers');

/** Makes the change while a publish has been admitted and waits for its tenant's lock. */
async function publishAcross(scene: Scene, count: number, change: () => Promise<unknown>) {
  const { backend } = gateway;
  const holder = await mysql.createConnection(backend.env.HOOKWELL_DATABASE_URL);
  try {
    await holder.query('BEGIN');
    await holder.query('SELECT * FROM tenant_positions WHERE tenant = ? FOR UPDATE', [scene.tenant]);
    const published = scene.publish(...times(count, () => ({})));
    const waiters =
      "SELECT 1 FROM information_schema.PROCESSLIST WHERE DB = ? AND INFO LIKE 'SELECT tenant, head%'";
    await eventually(async () => expect(await backend.sql(waiters, [backend.name])).toHaveLength(1));
    await change();
    await holder.query('COMMIT');
    await published;
  } finally {
    await holder.end();
  }
}

test('a URL that another process changes during the commit gets no call', async () => {
  const scene = await setScene(gateway);
  const old = await scene.subscribe();
  const moved = await startReceiver();
  // Straight in the database, so that this process has not heard of it.
  await publishAcross(scene, 3, () =>
    gateway.backend.sql(
      `UPDATE installation, subscriptions
       SET subscriptions.settings = REPLACE(settings, ?, ?), subscriptions.revision = ?, installation.revision = ?
       WHERE subscriptions.id = ?`,
      [old.url, moved.url, 1_000_000, 1_000_000, old.id],
    ),
  );
  await moved.received(3);
  expect(old.calls).toHaveLength(0);
});

test('the limit on calls holds, and what exceeds it is claimed and sent once', async () => {
  const scene = await setScene(gateway);
  let release!: (status: number) => void;
  const released = new Promise<number>((resolve) => (release = resolve));
  const receiver = await scene.subscribe({}, () => released);
  const early = await scene.publish(...times(5, () => ({})));
  const more = await scene.publish(...times(5, () => ({})));
  const late = await scene.publish(...times(300, () => ({})));
  await receiver.received(8);
  const idsOf = () => receiver.calls.map(({ headers }) => headers['webhook-id']);
  expect(idsOf().sort()).toEqual([...early, ...more].slice(0, 8));

  release(200);
  await receiver.received(310);
  expect(idsOf().sort()).toEqual([...early, ...more, ...late]);
});
