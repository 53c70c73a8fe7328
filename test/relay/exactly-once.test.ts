import { expect, test } from '@jest/globals';
import { createTableStatement } from '../../src/store/outbox/outbox-table.js';
import { startProxy } from '../faults/suite/proxy.js';
import { useGateway } from '../support/gateway.js';
import { eventually } from '../support/wait.js';
import { startFront } from './gateway-front.js';
import { setProducer } from './producer.js';
import { expectStored, upTo } from './stored-events.js';

const gateway = useGateway('embedded');
const drained = ({ rowCount }) => eventually(async () => expect(await rowCount()).toBe(0));

test('a row that commits late is published, one that rolls back is not, and neither holds up the rest', async () => {
  const producer = await setProducer(gateway);
  const { scene, eventOf } = producer;
  const [late, doomed] = [await producer.connect(), await producer.connect()];
  await Promise.all([late.sql('BEGIN'), doomed.sql('BEGIN')]);
  await late.insert(eventOf('late'));
  await producer.insert(...upTo(20).map((id) => eventOf(id)));
  await doomed.insert(eventOf('doomed'));

  const relay = producer.start();
  await drained(producer);
  await expectStored(scene, upTo(20));

  await Promise.all([doomed.sql('ROLLBACK'), late.sql('COMMIT')]);
  await drained(producer);
  await expectStored(scene, [...upTo(20), 'late']);
  expect(await relay.stop()).toMatchObject({ code: 0, stderr: 'Relaying hookwell_outbox.\n' });
});

test('kill -9 between the publish and the delete makes no second event, and equal rows stay two', async () => {
  const producer = await setProducer(gateway);
  const front = await startFront(gateway.url);
  await producer.insert(producer.eventOf(1), producer.eventOf(1), producer.eventOf(2));

  const committed = front.holdNextAnswer();
  const relay = producer.start('--url', front.url);
  await committed;
  await relay.stop('SIGKILL');
  expect(await producer.rowCount()).toBe(3);

  const { stdout } = await producer.run('--once', '--json');
  expect(JSON.parse(stdout)).toEqual({ published: 3, duplicates: 3 });
  await expectStored(producer.scene, [1, 1, 2]);
});

test('two relays publish each row once and in order, also while one of them hangs', async () => {
  const producer = await setProducer(gateway);
  const front = await startFront(gateway.url);
  const relays = [producer.start('--url', front.url), producer.start()];
  await Promise.all(relays.map((relay) => relay.printed(/Relaying/)));

  for (const id of upTo(200)) await producer.insert(producer.eventOf(id));
  relays[0].child.kill('SIGSTOP');
  await producer.insert(...upTo(400).map((id) => producer.eventOf(200 + id)));
  await drained(producer);
  relays[0].child.kill('SIGCONT');

  for (const relay of relays) expect(await relay.stop()).toMatchObject({ code: 0 });
  await expectStored(producer.scene, upTo(600));
});

test('ids that repeat after TRUNCATE or a new table are new events, even while the old row is in flight', async () => {
  const producer = await setProducer(gateway);
  const { sql, insert, eventOf } = producer;
  const front = await startFront(gateway.url);
  await insert(eventOf('first'));
  const committed = front.holdNextAnswer();
  const relay = producer.start('--url', front.url);

  const passAnswerOn = await committed;
  await sql('TRUNCATE hookwell_outbox');
  expect(await insert(eventOf('second'))).toMatchObject({ insertId: 1 });
  passAnswerOn();
  await drained(producer);

  await sql('DROP TABLE hookwell_outbox');
  await relay.printed(/doesn't exist.*Trying again/);
  await sql(createTableStatement('hookwell_outbox'));
  expect(await insert(eventOf('first'))).toMatchObject({ insertId: 1 });
  await expectStored(producer.scene, ['first', 'second', 'first']);
});

test('it waits out the gateway and the database, and a lost answer of either repeats nothing', async () => {
  const producer = await setProducer(gateway);
  const { insert, eventOf } = producer;
  const [toGateway, toDatabase] = [await startProxy(gateway.url), await startProxy(producer.databaseUrl)];
  try {
    toGateway.cut();
    toDatabase.cut();
    await insert(eventOf(0));
    const relay = producer.start('--url', toGateway.url, '--database', toDatabase.url);
    await relay.printed(/Cannot use the outbox.*Trying again/);
    await toDatabase.restore();
    await relay.printed(/Cannot reach.*Trying again/);

    toGateway.loseAnswerTo((bytes) => bytes.includes('outbox:'));
    await toGateway.restore();
    await relay.printed(/the gateway had 1 of them already/);

    toDatabase.loseAnswerTo((bytes) => bytes.includes('DELETE'));
    await insert(eventOf(1));
    await relay.printed(/Relaying[^]*Cannot use the outbox/);
    await insert(eventOf(2));
    await drained(producer);
    await expectStored(producer.scene, [0, 1, 2]);
  } finally {
    toGateway.cut();
    toDatabase.cut();
  }
});
