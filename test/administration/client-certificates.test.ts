import { X509Certificate } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Agent, request } from 'undici';
import { type Identity, issue, newAuthority } from '../outbound/certificates.js';
import { type Backend, createBackend, MODES } from '../support/backend.js';
import { movableClock, startInProcess, type TestGateway, useGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const authority = newAuthority('Test CA');
const VIEWER = JSON.stringify({ query: '{ viewer { integration { id } } }' });

async function send(
  url: string,
  options: { identity?: Identity; method?: string; body?: string; headers?: object },
) {
  const { identity, method = 'POST', body, headers } = options;
  const dispatcher = new Agent({ connect: { ca: authority.cert, ...identity } });
  try {
    const answer = await request(url, {
      dispatcher,
      method,
      body,
      headers: { 'content-type': 'application/json', ...headers },
    });
    return { status: answer.statusCode, json: JSON.parse(await answer.body.text()) };
  } finally {
    await dispatcher.close();
  }
}

/** The id of the integration that the gateway takes the caller for, or the status of its refusal. */
async function whoIs({ url }: TestGateway, options: { identity?: Identity; headers?: object }) {
  const { status, json } = await send(`${url}/graphql`, { ...options, body: VIEWER });
  return json.data?.viewer.integration.id ?? status;
}

function register({ admin }: TestGateway, integrationId: string, certificate: string) {
  return admin.call(
    'clientCertificateRegister',
    { integrationId, certificate },
    'clientCertificate { id subject }',
  );
}

const inHeader = ({ cert }: Identity) => ({
  'client-cert': `:${new X509Certificate(cert).raw.toString('base64')}:`,
});

describe.each(MODES)('a gateway that serves TLS (%s)', (mode) => {
  const clock = movableClock();
  let backend: Backend;
  let gateway: TestGateway;

  beforeAll(async () => {
    backend = await createBackend(mode);
    const { cert, key } = issue(authority, 'gateway');
    const file = join(backend.dataDir, 'gateway.pem');
    await writeFile(file, cert + key);
    const started = await startInProcess(backend, {
      clock,
      env: { HOOKWELL_TLS_CERT_FILE: file, HOOKWELL_TLS_KEY_FILE: file },
    });
    // The usual client, with the private CA trusted.
    const as = (bearer: string | null) =>
      Object.assign(started.as(bearer), {
        post: async (body: object) => {
          const headers = { authorization: `Bearer ${bearer}` };
          return (await send(`${started.url}/graphql`, { headers, body: JSON.stringify(body) })).json;
        },
      });
    gateway = { ...started, as, admin: as(started.admin.key) };
  });
  afterAll(async () => {
    await gateway?.stop();
    await backend.drop();
  });

  test('lets a self-signed certificate alone ask for redelivery, until it is revoked', async () => {
    const scene = await setScene(gateway);
    const identity = newAuthority('Receiver');
    const { clientCertificate } = await register(gateway, scene.integrationId, identity.cert);
    expect(clientCertificate.subject).toBe('CN=Receiver');
    const receiver = await scene.subscribe({ retryDelaysSeconds: [] }, 500);
    await scene.publish({});
    await scene.settled('FAILED', 1);
    receiver.answer = 200;

    const redeliver = () => send(`${gateway.url}/webhooks/redeliver`, { identity, method: 'PUT' });
    expect(await redeliver()).toMatchObject({ status: 200, json: { count: 1 } });
    await scene.settled('SUCCEEDED', 1);
    await gateway.admin.must('clientCertificateRevoke', { id: clientCertificate.id });
    expect((await redeliver()).status).toBe(401);
  });

  test('knows that very certificate, from the handshake, while it and its integration last', async () => {
    const [scene, other] = [await setScene(gateway), await setScene(gateway)];
    const [identity, namesake] = [issue(authority, 'client'), issue(authority, 'client')];
    await register(gateway, scene.integrationId, identity.cert);
    expect(await whoIs(gateway, { identity })).toBe(scene.integrationId);
    expect(await whoIs(gateway, { identity: namesake })).toBe(401);
    expect(await whoIs(gateway, { headers: inHeader(identity) })).toBe(401);
    expect(await whoIs(gateway, { identity, headers: { authorization: `Bearer ${other.apiKey}` } })).toBe(
      other.integrationId,
    );

    await register(gateway, other.integrationId, namesake.cert);
    await gateway.admin.must('integrationRevoke', { id: other.integrationId });
    expect(await whoIs(gateway, { identity: namesake })).toBe(401);

    const refusalOf = async (pem: string) =>
      (await register(gateway, scene.integrationId, pem)).userErrors[0].message;
    expect(await refusalOf(identity.cert)).toMatch(/already identifies/);
    expect(await refusalOf(identity.cert + identity.key)).toMatch(/private key/);
    expect(await refusalOf('text')).toMatch(/not a certificate/);
    clock.advance(25 * 3_600_000);
    expect(await whoIs(gateway, { identity })).toBe(401);
    expect(await refusalOf(namesake.cert)).toMatch(/expired/);
  });
});

describe('a gateway behind a proxy', () => {
  const trusting = useGateway('embedded', { env: { HOOKWELL_TRUSTED_PROXIES: '127.0.0.1/32' } });
  const trustingAnother = useGateway('embedded', { env: { HOOKWELL_TRUSTED_PROXIES: '127.0.0.2/32' } });
  const identity = issue(authority, 'client');

  test("takes the certificate from the proxy's header, as RFC 9440 or nginx writes it", async () => {
    const { integrationId } = await setScene(trusting);
    await register(trusting, integrationId, identity.cert);
    const header = inHeader(identity)['client-cert'];
    for (const value of [header, header.slice(1, -1), encodeURIComponent(identity.cert)])
      expect(await whoIs(trusting, { headers: { 'client-cert': value } })).toBe(integrationId);
    for (const value of ['', 'text', `${header}, ${header}`])
      expect(await whoIs(trusting, { headers: { 'client-cert': value } })).toBe(401);
  });

  test('ignores that header from any other address', async () => {
    const { userErrors } = await register(
      trustingAnother,
      (await setScene(trustingAnother)).integrationId,
      identity.cert,
    );
    expect([userErrors, await whoIs(trustingAnother, { headers: inHeader(identity) })]).toEqual([[], 401]);
  });
});
