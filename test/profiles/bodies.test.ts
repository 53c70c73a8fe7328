import { describe, expect, test } from '@jest/globals';
import type { EntityChange } from '../../src/model/event.js';
import { PROFILE_NAMES } from '../../src/model/subscription.js';
import { startReceiver } from '../outbound/receiver.js';
import {
  captureCall,
  DELIVERY_ID,
  ENTITY,
  EVENT,
  message,
  senderWith,
  targetFor,
} from '../outbound/sending.js';
import { documentedBody } from './documented-verifiers.js';

const WITH_DATA = ['STANDARD', 'OTESSE', 'OFFICERND', 'PLAIN_HMAC'] as const;
const WITH_THIN = ['STANDARD', 'ORTEC', 'OTESSE', 'OFFICERND', 'ONS'] as const;
const clock = () => Date.parse('2026-01-05T09:30:02Z');

async function bodyOf(...args: Parameters<typeof captureCall>): Promise<Record<string, unknown>> {
  return (await captureCall(...args)).request.json();
}

function about(entity: Partial<EntityChange>) {
  return { entity: { ...ENTITY, ...entity } };
}

test.each(PROFILE_NAMES)('%s sends the body that the manual shows', async (profile) => {
  const { request } = await captureCall({ profile }, {}, { clock });
  const documented = await documentedBody(profile);
  if ('UniqueId' in documented) documented.UniqueId = expect.stringMatching(/^[\da-f-]{36}$/);
  expect(request.json()).toEqual(documented);
  expect(request.headers['content-type']).toBe('application/json');
});

test.each(WITH_DATA)('%s sends published JSON byte for byte', async (profile) => {
  const dataJson = '{ "n":9007199254740993,\n"d":0.1234567890123456789012345, "2":"\\u00e9$&", "1":1.0 }';
  expect((await captureCall({ profile }, { dataJson })).request.text).toContain(dataJson);
});

test.each(WITH_THIN)('a thin %s call has no entity data', async (profile) => {
  const { request } = await captureCall({ profile, payloadMode: 'THIN' });
  expect(request.text).toContain('42');
  expect(request.text).not.toContain('total');
});

describe('STANDARD', () => {
  test("is identified by the event's id", async () => {
    expect((await captureCall({})).request.headers['webhook-id']).toBe(EVENT.id);
  });

  test('leaves out what the event does not have', async () => {
    const body = await bodyOf({}, { entity: null, dataJson: null, previousAttributesJson: null });
    expect(Object.keys(body)).toEqual(['type', 'timestamp', 'tenant']);
  });
});

describe('ORTEC', () => {
  test('encodes each segment of its link', async () => {
    const { request } = await captureCall(
      { profile: 'ORTEC', apiVersion: 'v2' },
      { tenant: 'a/b', ...about({ id: '{type} ?' }) },
    );
    expect(request.text).toContain(
      '"https://hooks.example.com/api/v2/tenants/a%2Fb/entities/invoice/%7Btype%7D%20%3F"',
    );
  });

  test("links to the producer's API where the entity type has a template", async () => {
    const linkTemplate = (type: string, version: string) =>
      `https://erp.example/${version}/{tenant}/${type}s/{id}`;
    const { request } = await captureCall({ profile: 'ORTEC' }, {}, { linkTemplate });
    expect(request.text).toContain('"https://erp.example/v1/acme/invoices/42"');
  });

  test('has no link for an event without an entity', async () => {
    expect(Object.keys(await bodyOf({ profile: 'ORTEC' }, { entity: null }))).toEqual([
      'id',
      'created',
      'name',
    ]);
  });

  test('keeps its envelope when an entity type has the name of a member', async () => {
    const body = await bodyOf({ profile: 'ORTEC' }, about({ type: 'name' }));
    expect(body).toMatchObject({ name: 'invoice.updated', nameEntity: { id: '42' } });
  });
});

describe('OTESSE', () => {
  test("is identified by the delivery's id, and can use PUT", async () => {
    const { request } = await captureCall({ profile: 'OTESSE', method: 'PUT' });
    expect(request).toMatchObject({ method: 'PUT', headers: { 'x-webhook-id': DELIVERY_ID } });
  });

  test('sends the id when there is no data, and nulls when there is no actor', async () => {
    const { data, metadata } = await bodyOf({ profile: 'OTESSE' }, { dataJson: null, actor: null });
    expect(data).toEqual({ id: '42' });
    expect(metadata).toEqual({ actorId: null, actorType: null, source: null });
  });

  test('has a test call of its own', async () => {
    const receiver = await startReceiver();
    const target = await targetFor(receiver.url, { profile: 'OTESSE' });
    await senderWith({ clock }).sendTest(target, 'acme');
    const timestamp = '2026-01-05T09:30:02.000Z';
    expect(receiver.only().json()).toEqual({
      id: receiver.only().headers['x-webhook-id'],
      type: 'webhook.test',
      timestamp,
      data: { subscriptionId: target.id, timestamp },
      test: true,
    });
  });
});

describe('OFFICERND', () => {
  test('has only the id in a thin object', async () => {
    const { data } = await bodyOf({ profile: 'OFFICERND', payloadMode: 'THIN' }, { parents: null });
    expect(data).toEqual({ object: { _id: '42' } });
  });

  test('has no previous attributes on a creation', async () => {
    const { data } = await bodyOf({ profile: 'OFFICERND' }, about({ change: 'CREATE' }));
    expect(data).toEqual({ object: { id: '42', total: 120 }, company: '9' });
  });

  test('keeps the data when a parent type is called "object"', async () => {
    const { data } = await bodyOf({ profile: 'OFFICERND' }, { parents: { object: '5' } });
    expect(data).toMatchObject({ object: { total: 120 }, objectId: '5' });
  });
});

describe('ONS', () => {
  test.each([
    ['9007199254740993123', '9007199254740993123'],
    ['0', '0'],
    ['-5', '-5'],
    ['007', '"007"'],
    ['1e3', '"1e3"'],
    ['a"b', '"a\\"b"'],
  ])('writes the id %s as %s', async (id, written) => {
    expect((await captureCall({ profile: 'ONS' }, about({ id }))).request.text).toContain(`"id":${written},`);
  });

  test('names the event type for a custom change', async () => {
    const body = await bodyOf({ profile: 'ONS' }, { type: 'invoice_sent', ...about({ change: 'CUSTOM' }) });
    expect(body).toMatchObject({ modelType: 'invoice_sent', eventType: 'CUSTOM', id: 42 });
  });

  test('counts the earlier attempts', async () => {
    const receiver = await startReceiver();
    await senderWith().send(await targetFor(receiver.url, { profile: 'ONS' }), {
      ...message(),
      earlierAttempts: 3,
    });
    expect(receiver.only().json().amountOfRetries).toBe(3);
  });
});

test('PLAIN_HMAC gives each attempt its own id, and null for missing data', async () => {
  const first = await bodyOf({ profile: 'PLAIN_HMAC' });
  const second = await bodyOf({ profile: 'PLAIN_HMAC' }, { dataJson: null });
  expect(second.UniqueId).not.toBe(first.UniqueId);
  expect(second.Data).toBeNull();
});
