import { createRequire } from 'node:module';
import { parse } from 'node:querystring';
import { expect, test } from '@jest/globals';
import { oauth1Authorization } from '../../src/outbound/oauth1.js';
import { type ReceivedRequest, startReceiver } from './receiver.js';
import { message, senderWith, sendTo, targetFor } from './sending.js';

const library = createRequire(import.meta.url)('oauth-sign') as {
  sign(
    algorithm: string,
    method: string,
    url: string,
    parameters: object,
    secret: string,
    tokenSecret?: string,
  ): string;
};

function fieldsOf(authorization = ''): Record<string, string> {
  const fields = [...authorization.matchAll(/(\w+)="([^"]*)"/g)];
  return Object.fromEntries(fields.map(([, name = '', value = '']) => [name, decodeURIComponent(value)]));
}

function isAuthentic(
  { method, path, headers }: ReceivedRequest,
  secret: string,
  tokenSecret?: string,
): boolean {
  const { oauth_signature: signature, ...fields } = fieldsOf(headers.authorization);
  delete fields.realm;
  const [pathname, query = ''] = path.split('?');
  const url = `http://${String(headers.host)}${String(pathname)}`;
  const parameters = { ...parse(query), ...fields };
  return (
    signature ===
    library.sign(String(fields.oauth_signature_method), method, url, parameters, secret, tokenSecret)
  );
}

test.each(['HMAC-SHA256', 'HMAC-SHA1'])(
  'an outside library verifies %s, query included',
  async (signatureMethod) => {
    const receiver = await startReceiver();
    const oauth1 = {
      consumerKey: 'key!',
      consumerSecret: "s&c'é",
      accessToken: 't 1',
      tokenSecret: 't+s',
      realm: 'Acme Inc',
      signatureMethod,
    };
    await sendTo(`${receiver.url}/a b?b5=%3D%253D&a3=a&c%40=&a2=r%20b&c2&a3=2+q&a=(é*)&a-b=x=y&t=%7e`, {
      oauth1,
      method: 'PUT',
    });

    const request = receiver.only();
    expect(request.headers.authorization).toMatch(/^OAuth realm="Acme Inc", /);
    expect(fieldsOf(request.headers.authorization)).toMatchObject({
      oauth_consumer_key: 'key!',
      oauth_token: 't 1',
      oauth_signature_method: signatureMethod,
    });
    expect(isAuthentic(request, "s&c'é", 't+s')).toBe(true);
    expect(isAuthentic(request, 'wrong', 't+s')).toBe(false);
    expect(isAuthentic({ ...request, path: request.path.replace('a3=a', 'a3=b') }, "s&c'é", 't+s')).toBe(
      false,
    );
  },
);

test('a consumer needs no token, and each call has a new nonce', async () => {
  const receiver = await startReceiver();
  const [sender, target] = [
    senderWith(),
    await targetFor(receiver.url, { oauth1: { consumerKey: 'k', consumerSecret: 's' } }),
  ];
  await Promise.all([sender.send(target, message()), sender.send(target, message())]);
  const [first, second] = receiver.requests.map(({ headers }) => fieldsOf(headers.authorization));
  expect(isAuthentic(receiver.at(0), 's')).toBe(true);
  expect(first).not.toHaveProperty('oauth_token');
  expect(first?.oauth_nonce).not.toBe(second?.oauth_nonce);
});

test('the example of OAuth Core 1.0, appendix A.5, gets its published signature', () => {
  const authorization = oauth1Authorization(
    {
      consumerKey: 'dpf43f3p2l4k3l03',
      consumerSecret: 'kd94hf93k423kf44',
      accessToken: 'nnch734d00sl2jdk',
      tokenSecret: 'pfkkdhi9sl3r4s00',
      signatureMethod: 'HMAC-SHA1',
      realm: null,
    },
    {
      method: 'GET',
      url: new URL('http://photos.example.net/photos?file=vacation.jpg&size=original'),
      now: 1_191_242_096_000,
      nonce: 'kllo9940pd9333jh',
    },
  );
  expect(fieldsOf(authorization).oauth_signature).toBe('tR3+Ty81lMeYAr/Fid0kMTYa/WM=');
});
