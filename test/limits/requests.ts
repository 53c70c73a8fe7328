import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from '@jest/globals';
import type { GatewayProcess } from '../support/gateway-process.js';
import { setScene } from '../support/scene.js';
import { KIB, MIB, nested, PUBLISH, refusalOf } from './refusal.js';

const ofSize = (bytes: number) => '{"query": "{ __typename }"}'.padEnd(bytes);

export function requests(gateway: GatewayProcess) {
  /** Writes `start`, and reads the answer without ending the request. */
  async function startSending(start: string, headers: object) {
    const outgoing = request(`${gateway.url}/graphql`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${gateway.admin.key}`,
        'content-type': 'application/json',
        ...headers,
      },
    });
    outgoing.write(start);
    const [response] = await once(outgoing, 'response');
    const text = (await response.toArray()).join('');
    outgoing.destroy();
    return refusalOf({ status: response.statusCode, text });
  }

  test.each<[string, number, RegExp]>([
    ['an admin key', 10 * MIB, /^413 BAD_USER_INPUT .*larger than 10 MiB/],
    ['an integration key', MIB, /^413 BAD_USER_INPUT .*larger than 1 MiB/],
    ['no key', 64 * KIB, /^401 UNAUTHENTICATED .*needs a key/],
  ])('with %s takes %d bytes, and not one more', async (name, bytes, refusal) => {
    const keys = {
      'an admin key': gateway.admin.key,
      'an integration key': (await setScene(gateway)).apiKey,
    };
    const client = gateway.as(keys[name] ?? null);
    expect(refusalOf(await client.post(ofSize(bytes)))).toBe('served');
    expect(refusalOf(await client.post(ofSize(bytes + 1)))).toMatch(refusal);
  });

  test('is refused before its end, whether it announces its size or not', async () => {
    expect(await startSending('{', { 'content-length': 10_000 * MIB })).toMatch(/^413 /);
    expect(await startSending(ofSize(11 * MIB), {})).toMatch(/^413 /);
  });

  test('is not unpacked', async () => {
    const response = await fetch(`${gateway.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' },
      body: ofSize(0),
    });
    expect(refusalOf({ status: response.status, text: await response.text() })).toMatch(
      /^415 .*uncompressed/,
    );
  });

  test('to a REST route has the same limit', async () => {
    const { apiKey } = await setScene(gateway);
    const response = await fetch(`${gateway.url}/webhooks`, {
      method: 'POST',
      headers: { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' },
      body: ofSize(MIB + 1),
    });
    expect(await response.json()).toMatchObject({ status: 413, detail: expect.stringContaining('1 MiB') });
  });

  test.each<[string, string, RegExp]>([
    [
      'over a million values',
      `{"data": [${'{},'.repeat(3_000_000)}1]}`,
      /^413 .*more than 1000000 JSON values/,
    ],
    ['millions of levels', `{"data": ${nested(4_000_000)}}`, /^413 .*more than 1000000 JSON values/],
    ['900,000 levels of data', `{"data": ${nested(900_000)}}`, /TOO_LARGE .*deeper than 64/],
    ['a long number far down', `{"data": ${nested(100_000, '9007199254740993')}}`, /^400 .*nests too deeply/],
    ['100,000 levels for a string', `{"idempotencyKey": ${nested(100_000)}}`, /^400 .*String cannot/],
    [
      '100,000 unknown fields',
      `{${Array.from(Array(100_000).keys(), (n) => `"f${n}": 1`)}}`,
      /^400 .*100000 fields that it does not have, such as "f0"/,
    ],
    [
      'unknown fields beside 9 MiB of text',
      `{"data": "€${'x'.repeat(9 * MIB)}", "a": 1, "b": 1, "c": 1}`,
      /^400 .*"a" is not defined/,
    ],
    ['a field whose name has 5 MiB', `{"${'f'.repeat(5 * MIB)}": 1}`, /^400 BAD_USER_INPUT/],
  ])('with %s is refused', async (_name, fields, refusal) => {
    const { tenant } = await setScene(gateway);
    const event = `{"tenant": "${tenant}", "type": "a", ${fields.slice(1)}`;
    const body = `{"query": ${JSON.stringify(PUBLISH)}, "variables": {"events": [${event}]}}`;
    expect(refusalOf(await gateway.admin.post(body))).toMatch(refusal);
  });
}
