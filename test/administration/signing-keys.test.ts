import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { documentedVerifier } from '../profiles/documented-verifiers.js';
import { type Backend, createBackend, type Mode, MODES } from '../support/backend.js';
import { movableClock, startInProcess, type TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const HOUR = 3_600_000;
const verify = await documentedVerifier('ORTEC');
const keySetOf = async ({ url }: TestGateway, path = '/webhook-keys'): Promise<any> =>
  (await fetch(url + path)).json();
const kidsOf = ({ keys }: any): string[] => keys.map(({ kid }: any) => kid);

const closers: (() => Promise<void>)[] = [];
afterEach(async () => {
  for (const close of closers.splice(0).reverse()) await close();
});

/** Two processes where the mode allows it, and an ORTEC receiver. */
async function begin(mode: Mode) {
  const backend = await createBackend(mode);
  closers.push(backend.drop);
  const clock = movableClock();
  const start = async () => {
    const gateway = await startInProcess(backend, { clock });
    closers.push(gateway.stop);
    return gateway;
  };
  const one = await start();
  const other = mode === 'servers' ? await start() : one;
  const scene = await setScene(one);
  const receiver = await scene.subscribe({ profile: 'ORTEC' });

  /** A call as this process signs it now. */
  async function callFrom(gateway: TestGateway) {
    await gateway.admin.must('webhookSubscriptionTest', { id: receiver.id });
    const { headers, text } = receiver.calls.pop()!;
    const { kid } = JSON.parse(Buffer.from(headers['x-signature'].split('.')[0], 'base64url').toString());
    return { headers, body: Buffer.from(text), kid };
  }
  return { backend, clock, start, one, other, callFrom };
}

async function storedText({ mode, sql, dataDir }: Backend) {
  if (mode === 'servers') return JSON.stringify(await sql('SELECT * FROM signing_keys'));
  const files = (await readdir(dataDir, { withFileTypes: true })).filter((entry) => entry.isFile());
  return (await Promise.all(files.map(({ name }) => readFile(join(dataDir, name), 'latin1')))).join();
}

test('over 90 days, a receiver that fetches the set every 24 hours never meets an unknown key', async () => {
  const { clock, one, other, callFrom } = await begin('servers');
  const stepHours = 8;
  const lastDay: any[] = [];
  const firstSeen = new Map<string, number>();
  const signedUntil = new Map<string, number>();
  const publishedUntil = new Map<string, number>();

  for (let hour = 0; hour <= 90 * 24; hour += stepHours) {
    const [signer, publisher] = hour % (2 * stepHours) === 0 ? [one, other] : [other, one];
    const keySet = await keySetOf(publisher);
    const call = await callFrom(signer);
    // Whenever the receiver last fetched, up to a full day ago.
    lastDay.push(keySet);
    for (const cached of lastDay.slice(-(24 / stepHours + 1))) verify(call, cached);

    signedUntil.set(call.kid, hour);
    for (const kid of kidsOf(keySet)) {
      if (!firstSeen.has(kid)) firstSeen.set(kid, hour);
      publishedUntil.set(kid, hour);
    }
    clock.advance(stepHours * HOUR);
  }

  const inDays = (hours: Map<string, number>, offset = 0) =>
    [...hours.values()].map((hour) => (hour + offset) / 24);
  expect(inDays(firstSeen)).toEqual([0, 28, 56, 84]);
  expect(inDays(signedUntil)).toEqual([29, 57, 85, 90]);
  expect(inDays(publishedUntil, stepHours).slice(0, 3)).toEqual([30, 58, 86]);
});

describe.each(MODES)('signing keys (%s)', (mode) => {
  test('processes agree on one key, which is stored encrypted, outlives them, and can be replaced at once', async () => {
    const { backend, clock, start, one, other, callFrom } = await begin(mode);
    const [first, sameFirst] = await Promise.all([keySetOf(one), keySetOf(other, '/.well-known/jwks.json')]);
    expect(sameFirst).toEqual(first);
    expect(first.keys.map((key: object) => Object.keys(key).sort())).toEqual([
      ['alg', 'e', 'kid', 'kty', 'n', 'use'],
    ]);
    const stored = await storedText(backend);
    expect([stored.includes(first.keys[0].kid), stored.includes('PRIVATE KEY')]).toEqual([true, false]);

    await Promise.all([one.stop(), other.stop()]);
    const restarted = await start();
    expect((await callFrom(restarted)).kid).toBe(first.keys[0].kid);

    clock.advance(28 * 24 * HOUR);
    const overlapping = await keySetOf(restarted);
    expect(overlapping.keys).toHaveLength(2);
    const { kid } = (await restarted.admin.must('signingKeyRotate', {}, 'signingKey { kid }')).signingKey;
    // As a process sees it whose clock is behind.
    clock.advance(-60_000);
    const [fresh, call] = [await keySetOf(restarted), await callFrom(restarted)];
    expect([kidsOf(fresh), call.kid]).toEqual([[kid], kid]);
    expect(verify(call, fresh)).toMatchObject({ name: 'webhook.test' });
    expect(() => verify(call, overlapping)).toThrow('Unknown key');
  });
});
