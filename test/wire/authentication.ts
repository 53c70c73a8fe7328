import { createRequire } from 'node:module';
import { describe, expect, test } from '@jest/globals';
import { issue, newAuthority } from '../outbound/certificates.js';
import { answerWith, type Respond, startReceiver } from '../outbound/receiver.js';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const oauthSign = createRequire(import.meta.url)('oauth-sign');
const authority = newAuthority('Receiver CA');
const [server, client] = [issue(authority, 'receiver'), issue(authority, 'gateway')];
const MUTUAL_TLS = { ...server, ca: authority.cert, requestCert: true };
const tls = { caCertificate: authority.cert, clientCertificate: client.cert, clientKey: client.key };

export function describeAuthentication(gateway: TestGateway) {
  /** Publishes one event to a new subscription without retries, and returns its recorded attempt. */
  async function attemptWith(fields: object, status: 'SUCCEEDED' | 'FAILED') {
    const scene = await setScene(gateway);
    await scene.subscribe({ retryDelaysSeconds: [], ...fields });
    await scene.publish({});
    const [{ attempts }] = await scene.settled(status, 1);
    expect(attempts).toHaveLength(1);
    return attempts[0];
  }

  describe('authenticating to the receiver', () => {
    test('with OAuth 1.0 passes an outside library, unless the secret is wrong', async () => {
      const receiver = await startReceiver((response, { method, path, headers }) => {
        const fields = [...headers.authorization!.matchAll(/(oauth_\w+)="([^"]*)"/g)];
        const { oauth_signature: given, ...oauth } = Object.fromEntries(
          fields.map(([, name, value]) => [name, decodeURIComponent(value)]),
        );
        const { origin, pathname, searchParams } = new URL(path, `http://${headers.host}`);
        const signed = { ...Object.fromEntries(searchParams), ...oauth };
        const expected = oauthSign.sign(
          oauth.oauth_signature_method,
          method,
          origin + pathname,
          signed,
          'right',
          'of token',
        );
        response.writeHead(given === expected ? 200 : 401).end();
      });
      const url = `${receiver.url}?site=north`;
      const oauth1 = {
        consumerKey: 'key',
        consumerSecret: 'right',
        accessToken: 'token',
        tokenSecret: 'of token',
      };
      await attemptWith({ url, oauth1, profile: 'ORTEC' }, 'SUCCEEDED');
      const refused = await attemptWith({ url, oauth1: { ...oauth1, consumerSecret: 'wrong' } }, 'FAILED');
      expect(refused.responseStatus).toBe(401);
    });

    test('with OAuth 2.0 uses one token for many deliveries, and none with a wrong secret', async () => {
      const grantToken: Respond = (response, { text }) =>
        new URLSearchParams(text).get('client_secret') === 'right'
          ? response.end(JSON.stringify({ access_token: 'granted', token_type: 'Bearer', expires_in: 3600 }))
          : response.writeHead(401).end(JSON.stringify({ error: 'invalid_client' }));
      const tokens = await startReceiver(grantToken);
      const oauth2 = (secret: string) => ({
        tokenUrl: tokens.url,
        parameters: { grant_type: 'client_credentials', client_secret: secret },
      });
      const scene = await setScene(gateway);
      await scene.subscribe({ oauth2: oauth2('right') }, ({ headers }) =>
        headers.authorization === 'Bearer granted' ? 200 : 401,
      );

      await scene.publish({}, {}, {});
      await scene.settled('SUCCEEDED', 3);
      await scene.publish({});
      await scene.settled('SUCCEEDED', 4);
      expect(tokens.requests).toHaveLength(1);
      expect((await attemptWith({ oauth2: oauth2('wrong') }, 'FAILED')).error).toMatch(/invalid_client/);
    });

    test('with a client certificate, a private CA and a header works over real TLS', async () => {
      const receiver = await startReceiver(answerWith(200), MUTUAL_TLS);
      await attemptWith(
        { url: receiver.url, tls, headers: [{ name: 'Authorization', value: 'Basic YTpi' }] },
        'SUCCEEDED',
      );
      const { socket, headers } = receiver.only();
      expect([(socket as any).getPeerCertificate().subject.CN, headers.authorization]).toEqual([
        'gateway',
        'Basic YTpi',
      ]);
    });
  });

  test('a failure before the call is a recorded attempt with its cause', async () => {
    const receiver = await startReceiver(answerWith(200), MUTUAL_TLS);
    const { url } = receiver;
    const tokensDown = await startReceiver(answerWith(503));
    const cases: [object, RegExp][] = [
      [{ url, tls, oauth2: { tokenUrl: tokensDown.url, parameters: {} } }, /token.*503/is],
      [{ url: 'https://receiver.invalid/hook' }, /receiver.invalid is not in DNS/],
      [{ url, tls: { ...tls, caCertificate: null } }, /is not trusted/],
      [{ url, tls: { caCertificate: authority.cert } }, /client certificate/],
    ];
    for (const [fields, cause] of cases)
      expect(await attemptWith(fields, 'FAILED')).toMatchObject({
        responseStatus: null,
        error: expect.stringMatching(cause),
      });
    expect(receiver.requests).toEqual([]);
  });
}
