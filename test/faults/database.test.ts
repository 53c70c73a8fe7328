import { expect, test } from '@jest/globals';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { readiness, useProxiedGateway } from './behind-proxy.js';

const rig = useProxiedGateway('HOOKWELL_DATABASE_URL');

/** Matches the first COMMIT after a statement that holds the text. */
function commitAfter(text: string) {
  const trap = Object.assign(
    (bytes: Buffer, connection: object) => {
      if (bytes.includes(text)) trap.connection = connection;
      return (trap.hasSprung = connection === trap.connection && bytes.includes('COMMIT'));
    },
    { connection: null as object | null, hasSprung: false },
  );
  return trap;
}

test.each(['cut', 'hang'] as const)(
  'when connections %s, publish answers UNAVAILABLE, and no attempt is used or repeated',
  async (fault) => {
    const scene = await setScene(rig.gateway);
    let answer!: (status: number) => void;
    const answered = new Promise<number>((resolve) => (answer = resolve));
    // Without a ladder, one attempt lost to the outage would fail a delivery.
    const receiver = await scene.subscribe({ retryDelaysSeconds: [], maxConcurrency: 2 }, () => answered);
    const ids = await scene.publish(...times(6, () => ({})));
    await receiver.received(2);

    rig.proxy[fault]();
    answer(200);
    const startedAt = Date.now();
    const [ready, ...answers] = await Promise.all([
      readiness(rig.gateway),
      // More than there are connections.
      ...times(40, () => scene.publish({}).catch((error) => error)),
    ]);
    expect(Date.now() - startedAt).toBeLessThan(20_000);
    expect(ready).toMatchObject({ httpStatus: 503, database: 'down' });
    expect(new Set(answers.map(({ code, message }) => `${code}: ${message}`))).toEqual(
      new Set(['UNAVAILABLE: The database cannot be reached. Try again in a moment.']),
    );

    await rig.proxy.restore();
    const deliveries = await scene.settled('SUCCEEDED', 6, 50_000);
    expect(deliveries.map(({ attemptCount }) => attemptCount)).toEqual(times(6, () => 1));
    expect(receiver.calls.map(({ headers }) => headers['webhook-id']).sort()).toEqual(ids.sort());
    await eventually(() => expect(rig.proxy.hangingCount()).toBe(0));
  },
);

test('a publish whose commit went unanswered is delivered, and its repeat is a duplicate', async () => {
  const scene = await setScene(rig.gateway);
  const receiver = await scene.subscribe();
  const events = [{ tenant: scene.tenant, type: 'invoice.updated', idempotencyKey: 'once' }];
  const publish = () => rig.gateway.admin.must('publish', { events }, 'events { id duplicate }');

  rig.proxy.loseAnswerTo(commitAfter('INSERT INTO events'));
  await expect(publish()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  const [repeat] = (await publish()).events;
  expect(repeat.duplicate).toBe(true);
  await scene.settled('SUCCEEDED', 1);
  expect(receiver.calls.map(({ headers }) => headers['webhook-id'])).toEqual([repeat.id]);
});

test('an outcome whose commit went unanswered counts once, and its retry follows', async () => {
  const scene = await setScene(rig.gateway);
  const receiver = await scene.subscribe({ retryDelaysSeconds: [1] }, () =>
    receiver.calls.length === 1 ? 503 : 200,
  );
  const trap = commitAfter('INSERT INTO attempts');
  rig.proxy.loseAnswerTo(trap);
  await scene.publish({});

  const [{ attempts }] = await scene.settled('SUCCEEDED', 1);
  expect(trap.hasSprung).toBe(true);
  expect(attempts.map(({ responseStatus }: any) => responseStatus).sort()).toEqual([200, 503]);
  expect(receiver.calls).toHaveLength(2);
});

test('a disk that fills up halfway through a commit keeps nothing of it', async () => {
  const scene = await setScene(rig.gateway);
  await scene.subscribe();
  const tableIsFull = "SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 1114";
  await rig.backend.sql(`CREATE TRIGGER fills_up BEFORE INSERT ON deliveries FOR EACH ROW ${tableIsFull}`);
  const refusal = await scene.publish(invoiceEvent('a')).catch((error) => error);
  await rig.backend.sql('DROP TRIGGER fills_up');
  expect(refusal).toMatchObject({ code: 'UNAVAILABLE' });

  await scene.publish(invoiceEvent('b'));
  await scene.settled('SUCCEEDED', 1);
  const { entities } = await scene.client.call('resync', { tenant: scene.tenant }, 'entities { id }');
  expect(entities).toEqual([{ id: 'b' }]);
});
