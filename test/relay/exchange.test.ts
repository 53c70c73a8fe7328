import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { connect } from 'amqplib';
import { startProxy } from '../faults/suite/proxy.js';
import { createBackend } from '../support/backend.js';
import { startInProcess } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { expectStored, upTo } from './stored-events.js';

const PUBLISH = 'hookwell.publish';
const REJECTED = 'hookwell.publish.rejected';
let backend, toDatabase, toBroker, gateway, connection, channel;

beforeAll(async () => {
  backend = await createBackend('servers');
  toDatabase = await startProxy(backend.env.HOOKWELL_DATABASE_URL);
  toBroker = await startProxy(backend.env.HOOKWELL_AMQP_URL);
  const env = { HOOKWELL_DATABASE_URL: toDatabase.url, HOOKWELL_AMQP_URL: toBroker.url };
  gateway = await startInProcess(backend, { env });
  connection = await connect(backend.env.HOOKWELL_AMQP_URL);
  await eventually(() => backend.management('GET', `/queues/{vhost}/${REJECTED}`));
  await eventually(async () =>
    expect(await backend.management('GET', `/exchanges/{vhost}/${PUBLISH}/bindings/source`)).toHaveLength(1),
  );
  channel = await connection.createConfirmChannel();
});
afterAll(async () => {
  await connection?.close();
  await gateway?.stop();
  toDatabase?.cut();
  toBroker?.cut();
  await backend?.drop();
  const [error] = gateway?.logs.filter(({ level }) => level >= 50) ?? [];
  if (error) throw new Error(`The gateway logged an error: ${JSON.stringify(error)}`);
});

async function setPublisher() {
  const scene = await setScene(gateway);
  await scene.subscribe();
  const input = { kind: 'PUBLISHER', tenants: [scene.tenant] };
  const { apiKey: key, key: record } = await gateway.admin.must(
    'apiKeyCreate',
    { input },
    'apiKey key { id }',
  );
  return {
    scene,
    key,
    keyId: record.id,
    eventOf: (id, more = {}) => ({ tenant: scene.tenant, ...invoiceEvent(id), ...more }),
    send(body, options = {}) {
      const content = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body));
      channel.publish(PUBLISH, '', content, { headers: { authorization: `Bearer ${key}` }, ...options });
    },
  };
}

async function takeRejects(count: number) {
  const rejects = [];
  await eventually(async () => {
    for (let message; (message = await channel.get(REJECTED, { noAck: true }));)
      rejects.push({ ...message, errors: JSON.parse(message.properties.headers['hookwell-errors']) });
    expect(rejects).toHaveLength(count);
  });
  return rejects;
}

const outageWarnings = () => gateway.logs.filter(({ task }) => task === 'ingest').length;

test('a message holds an event or a list, and is read as the mutation reads it', async () => {
  const { scene, key, eventOf, send } = await setPublisher();
  const exact = JSON.stringify(eventOf(1, { data: 'N' })).replace('"N"', '{"n":9007199254740993}');
  send(eventOf(0, { occurredAt: '2026-01-05T10:30:00+01:00' }));
  send(Buffer.from(exact), { headers: { Authorization: Buffer.from(`Bearer ${key}`) } });
  send([eventOf(2), eventOf(3, { entity: { type: 'invoice', id: 3, change: 'CREATE' } })]);

  const events = await expectStored(scene, upTo(4));
  expect(events[0].occurredAt).toBe('2026-01-05T09:30:00.000Z');
  expect(events[1].dataJson).toBe('{"n":9007199254740993}');
});

test('a repeat with a message id or an idempotency key is no second event', async () => {
  const { scene, eventOf, send } = await setPublisher();
  for (const round of [1, 2]) {
    send([eventOf('listed'), eventOf('listed')], { messageId: 'one' });
    send(eventOf('long id'), { messageId: 'x'.repeat(255) });
    send(eventOf('keyed', { idempotencyKey: 'own' }), { messageId: `round ${round}` });
    send(eventOf('plain'));
  }
  await expectStored(scene, ['listed', 'listed', 'long id', 'keyed', 'plain', 'plain']);
});

test("rejects carry the mutation's reasons and their bodies, and hold up nothing", async () => {
  const { scene, key, eventOf, send } = await setPublisher();
  const refused = [eventOf('x'), eventOf('x', { type: 'two words', tenant: 'other' })];
  const { userErrors } = await gateway.as(key).call('publish', { events: refused });
  const invalid = (field, message) => [{ code: 'INVALID', field, message: expect.stringMatching(message) }];
  const coded = (code) => expect.arrayContaining([expect.objectContaining({ code })]);
  const bad: [unknown, unknown][] = [
    [refused, userErrors],
    [Buffer.from('{"tenant"'), invalid(null, /not JSON/)],
    [Buffer.from([0xff]), invalid(null, /not UTF-8/)],
    [[], invalid(['events'], /empty/)],
    [eventOf('x', { colour: 'red' }), invalid(['events', '0'], /"colour" is not defined/)],
    [eventOf('x', { occurredAt: 'today' }), invalid(['events', '0', 'occurredAt'], /RFC 3339/)],
    [eventOf('x', { idempotencyKey: 'own-0' }), coded('IDEMPOTENCY_CONFLICT')],
    [eventOf('x', { parents: { ['p'.repeat(200_000)]: '1' } }), coded('TOO_LARGE')],
    [upTo(1000).map(() => ({})), coded('INVALID')],
    [upTo(1000).map(() => eventOf('x', { tenant: 'other' })), coded('NOT_GRANTED')],
  ];
  for (const [index, [body]] of bad.entries()) {
    send(body, { messageId: String(index), expiration: 600_000 });
    send(eventOf(index, { idempotencyKey: `own-${index}` }));
  }

  await expectStored(scene, upTo(bad.length));
  const rejects = await takeRejects(bad.length);
  rejects.sort((a, b) => a.properties.messageId - b.properties.messageId);
  expect(rejects.map(({ errors }) => errors)).toEqual(bad.map(([, errors]) => errors));
  expect(rejects[0].content.toString()).toBe(JSON.stringify(refused));
  expect(rejects[0].properties).toMatchObject({ deliveryMode: 2, expiration: undefined });
  const metrics = await fetch(`${gateway.url}/metrics`, {
    headers: { authorization: `Bearer ${gateway.admin.key}` },
  });
  expect(await metrics.text()).toContain(`hookwell_messages_rejected_total ${bad.length}\n`);
});

test('it takes the keys that the mutation takes, and no key reaches the rejects or the log', async () => {
  const { scene, key, keyId, eventOf, send } = await setPublisher();
  const adminKey = backend.env.HOOKWELL_ADMIN_KEY;
  send(eventOf('x'), { headers: {} });
  send(eventOf('x'), { headers: { authorisation: `Bearer ${key}` } });
  send(eventOf('x'), { headers: { authorization: key } });
  send(eventOf('x'), { headers: { authorization: `Bearer ${scene.apiKey}` } });
  send(eventOf('x', { tenant: 'other' }));
  send(eventOf('admin'), { headers: { authorization: `Bearer ${adminKey}` } });
  await expectStored(scene, ['admin']);
  await gateway.admin.must('apiKeyRevoke', { id: keyId });
  send(eventOf('x'));

  const rejects = await takeRejects(6);
  expect(rejects.map(({ errors }) => errors[0].code).join(' ')).toBe(
    'UNAUTHENTICATED UNAUTHENTICATED UNAUTHENTICATED FORBIDDEN NOT_GRANTED UNAUTHENTICATED',
  );
  const visible = JSON.stringify([rejects, gateway.logs]);
  for (const secret of [key, scene.apiKey, adminKey]) expect(visible).not.toContain(secret);
});

test('a reject is kept although its queue was deleted', async () => {
  const { send } = await setPublisher();
  await channel.deleteQueue(REJECTED);
  const rejections = () => gateway.logs.filter(({ msg }) => msg === 'messages rejected').length;
  const rejectionsBefore = rejections();
  send(Buffer.from('bad'));
  // The management API can still list the deleted queue, and a `get` from that would close the channel.
  await eventually(() => expect(rejections()).toBeGreaterThan(rejectionsBefore));
  expect((await takeRejects(1))[0].content.toString()).toBe('bad');
});

test('in a database outage the messages wait, and a commit whose answer was lost is not repeated', async () => {
  const { scene, eventOf, send } = await setPublisher();
  const warningsBefore = outageWarnings();
  toDatabase.cut();
  for (const id of upTo(300)) send(eventOf(id));
  await channel.waitForConfirms();
  await eventually(() => expect(outageWarnings()).toBeGreaterThan(warningsBefore));

  let wasAnswerLost = false;
  toDatabase.loseAnswerTo((bytes, link) => {
    link.hasEvents ||= bytes.includes('idempotency_keys (');
    return (wasAnswerLost = link.hasEvents && bytes.includes('COMMIT'));
  });
  await toDatabase.restore();
  await expectStored(scene, upTo(300));
  expect(wasAnswerLost).toBe(true);
  // One for each batch that had to wait. Messages that went round would be a new batch each time.
  expect(outageWarnings() - warningsBefore).toBeLessThanOrEqual(2);
});

test('a second process waits its turn, and takes over in order what the first had not committed', async () => {
  const { scene, eventOf, send } = await setPublisher();
  const second = await startInProcess(backend, { role: 'api' });
  try {
    for (const id of upTo(100)) send(eventOf(id), { messageId: `m${id}` });
    await expectStored(scene, upTo(100));

    const warningsBefore = outageWarnings();
    toDatabase.cut();
    for (const id of upTo(400).slice(100)) send(eventOf(id), { messageId: `m${id}` });
    await eventually(() => expect(outageWarnings()).toBeGreaterThan(warningsBefore));
    toBroker.cut();
    await toDatabase.restore();
    await expectStored(scene, upTo(400));
  } finally {
    await Promise.all([toDatabase.restore(), toBroker.restore(), second.stop()]);
  }
});

test('a clean stop acks what it committed, and only the roles api and all consume', async () => {
  const { scene, eventOf, send } = await setPublisher();
  send(eventOf(0));
  await expectStored(scene, [0]);
  // Without message ids, so that a redelivery would show.
  for (const id of upTo(600).slice(1)) send(eventOf(id));
  await channel.waitForConfirms();
  await gateway.stop();

  const worker = await startInProcess(backend, { role: 'worker' });
  const { consumerCount } = await channel.checkQueue(PUBLISH).finally(worker.stop);
  expect(consumerCount).toBe(0);

  gateway = await startInProcess(backend, { role: 'api' });
  await expectStored({ client: gateway.as(scene.apiKey) }, upTo(600));
});
