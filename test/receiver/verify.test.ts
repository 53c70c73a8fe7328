import { createHmac } from 'node:crypto';
import { describe, expect, jest, test } from '@jest/globals';
import { CompactSign } from 'jose';
import { Webhook } from 'standardwebhooks';
import { createVerifier, verify } from '../../src/receiver/index.js';
import { answerWith, startReceiver } from '../outbound/receiver.js';
import { captureCall, DELIVERY_ID, ENTITY, EVENT, gatewayKey, newGatewayKey } from '../outbound/sending.js';

const whsec = (fill) => `whsec_${Buffer.alloc(32, fill).toString('base64')}`;
const refusal = (code) => ({ name: 'ReceiverError', code });

let keyServers = 0;
/** Each has a path of its own: key sets are cached by URL, and a port can come up twice. */
async function serveKeys(respond = answerWith(200, JSON.stringify(gatewayKey.keySet))) {
  const server = await startReceiver(respond);
  return { ...server, url: `${server.url}/${keyServers++}` };
}

/** A real call from the gateway's sender, with the options that verify it. */
async function signedCall(input, event = {}) {
  const { request, target } = await captureCall(input, event);
  const { profile, publicKey } = target.settings;
  const keys =
    profile === 'ORTEC'
      ? { gatewayUrl: (await serveKeys()).url }
      : publicKey
        ? { publicKey, subscriptionId: target.id }
        : { secret: target.credentials.secret };
  return { call: { headers: request.headers, body: request.body }, options: { profile, ...keys } };
}

describe.each([
  ['STANDARD', {}, EVENT.id, 'invoice.updated', true],
  ['STANDARD', { signatureScheme: 'ED25519' }, EVENT.id, 'invoice.updated', true],
  ['ORTEC', {}, EVENT.id, 'invoice.updated', false],
  ['OTESSE', {}, DELIVERY_ID, 'invoice.updated', true],
  ['OFFICERND', {}, EVENT.id, 'invoice.updated', true],
  ['ONS', {}, null, 'invoice.UPDATE', false],
  ['PLAIN_HMAC', {}, null, 'invoice.updated', true],
])('%s %j', (profile, input, id, type, signsItsTime) => {
  const signed = () => signedCall({ profile, ...input });

  test('accepts what the gateway sends', async () => {
    const { call, options } = await signed();
    const body = call.body.toString();
    const expected = { profile, id, type, body, payload: JSON.parse(body), probe: null };
    expect(await verify(call, options)).toEqual(expected);
  });

  test('refuses a changed body, the call of another subscription and an unsigned call', async () => {
    const { call, options } = await signed();
    const changed = { ...call, body: call.body.toString().replace('invoice', 'invoicf') };
    await expect(verify(changed, options)).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
    const otherKey = await newGatewayKey();
    const other = await captureCall({ profile, ...input }, {}, { signingKey: async () => otherKey });
    await expect(verify(other.request, options)).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
    await expect(verify({ ...call, headers: {} }, options)).rejects.toMatchObject(
      refusal('SIGNATURE_MISSING'),
    );
  });

  test('refuses a malformed signature', async () => {
    const { call, options } = await signed();
    const name = Object.keys(call.headers).find((header) => header.includes('signature'));
    for (const value of [
      'x',
      'v1,',
      'v2a,AAAA',
      'a.b.c',
      't=1,signature=é',
      call.headers[name].slice(0, -4),
    ]) {
      const headers = { ...call.headers, [name]: value };
      await expect(verify({ ...call, headers }, options)).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
    }
  });

  test(signsItsTime ? 'takes a call only within five minutes' : 'takes a call of any age', async () => {
    const { call, options } = await signed();
    const outcomeAfter = (seconds, more = {}) =>
      verify(call, { ...options, ...more, clock: () => Date.now() + seconds * 1000 }).then(
        () => 'accepted',
        (error) => error.code,
      );
    const outside = signsItsTime ? 'TIMESTAMP_OUT_OF_RANGE' : 'accepted';
    expect(await Promise.all([-330, -270, 270, 330].map((seconds) => outcomeAfter(seconds)))).toEqual([
      outside,
      'accepted',
      'accepted',
      outside,
    ]);
    expect(await outcomeAfter(330, { toleranceSeconds: 600 })).toBe('accepted');
  });
});

test('accepts what the standardwebhooks package signs, with either secret of a rotation', async () => {
  const [now, body] = [new Date(), '{"type":"café.opened"}'];
  const signatures = [whsec(1), whsec(2)].map((secret) => new Webhook(secret).sign('id-1', now, body));
  const headers = {
    'Webhook-Id': 'id-1',
    'Webhook-Timestamp': String(Math.floor(now.getTime() / 1000)),
    'Webhook-Signature': signatures.join(' '),
  };
  for (const secret of [whsec(1), `${whsec(2)}\n`, [whsec(3), whsec(2)]]) {
    expect(await verify({ headers, body }, { secret })).toMatchObject({ id: 'id-1', type: 'café.opened' });
  }
  const fetched = { headers: new Headers(headers), body: await new Response(body).arrayBuffer() };
  expect(await verify(fetched, { secret: whsec(1) })).toMatchObject({ id: 'id-1' });
});

test('an Ed25519 call for another subscription with the same key is refused', async () => {
  const { call, options } = await signedCall({ signatureScheme: 'ED25519' });
  await expect(verify(call, { ...options, subscriptionId: 'other' })).rejects.toMatchObject(
    refusal('SIGNATURE_INVALID'),
  );
});

test('large integers keep their digits', async () => {
  const dataJson =
    '{"big":-12345678901234567890,"safe":9007199254740991,"text":"a\\" 12345678901234567890","f":0.12345678901234567}';
  const standard = await signedCall({}, { dataJson });
  expect((await verify(standard.call, standard.options)).payload.data).toEqual({
    ...JSON.parse(dataJson),
    big: '-12345678901234567890',
  });
  const ons = await signedCall({ profile: 'ONS' }, { entity: { ...ENTITY, id: '9007199254740993' } });
  expect((await verify(ons.call, ons.options)).payload.id).toBe('9007199254740993');
});

test('a parsed body, and a signed one that is no JSON object, are named as such', async () => {
  const { call, options } = await signedCall({});
  await expect(verify({ ...call, body: JSON.parse(call.body) }, options)).rejects.toMatchObject(
    refusal('BODY_ALREADY_PARSED'),
  );
  for (const body of ['null', '{']) {
    const headers = { 'x-signature-sha512': createHmac('sha512', 's').update(body).digest('hex') };
    await expect(verify({ headers, body }, { profile: 'ONS', secret: 's' })).rejects.toMatchObject(
      refusal('BODY_INVALID'),
    );
  }
});

test.each([
  [{}, /`secret` is missing/],
  [{ profile: 'ONS', secret: '' }, /`secret` is missing/],
  [{ profile: 'ONS', secret: [] }, /`secret` is missing/],
  [{ profile: 'ONS', secret: ['a', undefined] }, /`secret` is missing/],
  [{ secret: 'plain text' }, /whsec_/],
  [{ secret: 'whsec_' }, /whsec_/],
  [{ publicKey: 'whpk_AAAA' }, /`subscriptionId`/],
  [{ publicKey: 'whpk_AAAA', subscriptionId: 's' }, /32 bytes/],
  [{ profile: 'ORTEC' }, /`gatewayUrl`/],
  [{ profile: 'ORTEC', gatewayUrl: 'localhost:4000' }, /http:\/\//],
  [{ profile: 'toString', secret: 's' }, /one of STANDARD, ORTEC/],
  [{ secret: whsec(1), toleranceSeconds: NaN }, /`toleranceSeconds`/],
])('the options %j are refused at once', (options, cause) => {
  expect(() => createVerifier(options)).toThrow(cause);
});

describe("the gateway's key set", () => {
  async function callSignedBy({ privateKey }, header) {
    const body = Buffer.from('{"id":"1","name":"a"}');
    const jws = await new CompactSign(body).setProtectedHeader({ alg: 'RS256', ...header }).sign(privateKey);
    return { headers: { 'x-signature': jws }, body };
  }

  test('is fetched once for many calls, also when they name unknown keys', async () => {
    const server = await serveKeys();
    const options = { profile: 'ORTEC', gatewayUrl: server.url };
    const known = await callSignedBy(gatewayKey, { kid: gatewayKey.kid });
    const unknown = await callSignedBy(gatewayKey, { kid: 'unknown' });
    await Promise.all([verify(known, options), verify(known, options)]);
    await expect(verify(unknown, options)).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
    await verify(known, options);
    expect(server.only().path).toMatch(/\/webhook-keys$/);
  });

  test('is fetched again for a new key, after which a withdrawn key is refused', async () => {
    const newKey = await newGatewayKey();
    const sets = [gatewayKey.keySet, { keys: [{ ...newKey.keySet.keys[0], kid: 'key-2' }] }];
    const server = await serveKeys((response, _request, index) => response.end(JSON.stringify(sets[index])));
    const options = { profile: 'ORTEC', gatewayUrl: server.url };
    const oldCall = await callSignedBy(gatewayKey, { kid: gatewayKey.kid });
    await verify(oldCall, options);
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 6000);
    try {
      expect(await verify(await callSignedBy(newKey, { kid: 'key-2' }), options)).toMatchObject({ id: '1' });
      await expect(verify(oldCall, options)).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
    } finally {
      now.mockRestore();
    }
  });

  test('that cannot be fetched is not taken for a bad signature, and is asked for again', async () => {
    const server = await serveKeys((response, _request, index) =>
      response.writeHead(index === 0 ? 502 : 200).end(JSON.stringify(gatewayKey.keySet)),
    );
    const options = { profile: 'ORTEC', gatewayUrl: server.url };
    const call = await callSignedBy(gatewayKey, { kid: gatewayKey.kid });
    await expect(verify(call, options)).rejects.toMatchObject(refusal('KEYS_UNAVAILABLE'));
    expect(await verify(call, options)).toMatchObject({ id: '1' });
  });

  test('is not used as an HMAC secret', async () => {
    const privateKey = Buffer.from(gatewayKey.keySet.keys[0].n);
    const call = await callSignedBy({ privateKey }, { alg: 'HS256', kid: gatewayKey.kid });
    await expect(
      verify(call, { profile: 'ORTEC', gatewayUrl: (await serveKeys()).url }),
    ).rejects.toMatchObject(refusal('SIGNATURE_INVALID'));
  });
});
