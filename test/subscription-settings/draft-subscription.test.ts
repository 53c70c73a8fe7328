import { expect, test } from '@jest/globals';
import { issue, newAuthority } from '../outbound/certificates.js';
import { drafted, faults, type Input, tryDraft } from './drafting.js';

const authority = newAuthority('authority.test');
const client = issue(authority, 'gateway.test');
const oauth1 = { consumerKey: 'MARKER', consumerSecret: 'MARKER' };
const oauth2 = { tokenUrl: 'https://login.test/token', parameters: { client_secret: 'MARKER' } };
const header = (name: string, value = 'MARKER') => ({ headers: [{ name, value }] });

test('a URL and event types are enough', async () => {
  const { settings, credentials } = await drafted();
  expect(settings).toMatchObject({
    profile: 'STANDARD',
    payloadMode: 'FULL',
    method: 'POST',
    tenants: null,
    timeoutSeconds: null,
  });
  expect(credentials).toMatchObject({
    secret: expect.stringMatching(/^whsec_.{44}$/),
    previousSecret: null,
    headers: [],
  });
});

test('null means the same as leaving a field out', async () => {
  const optional =
    'name description tenants profile payloadMode method secret headers oauth1 oauth2 tls retryDelaysSeconds timeoutSeconds apiVersion signatureScheme challenge';
  const nulls = Object.fromEntries(optional.split(' ').map((name) => [name, null]));
  expect((await drafted(nulls)).settings).toEqual((await drafted()).settings);
});

test.each([
  ['  https://receiver.test/hook\n', 'https://receiver.test/hook'],
  ['HTTPS://Receiver.TEST:443/Hook?A=1#part', 'https://receiver.test/Hook?A=1'],
  ['https://bücher.test/é', 'https://xn--bcher-kva.test/%C3%A9'],
])('%j is stored as %s', async (url, stored) => {
  expect((await drafted({ url })).settings.url).toBe(stored);
});

test('values at the limits are accepted', async () => {
  const { userErrors } = await tryDraft({
    url: 'https://receiver.test/'.padEnd(2048, 'a'),
    description: 'Two\nlines',
    timeoutSeconds: 60,
    retryDelaysSeconds: [0, ...Array<number>(99).fill(604_800)],
    headers: Array.from({ length: 10 }, (_, index) => ({ name: `x-${index}`, value: '' })),
  });
  expect(userErrors).toEqual([]);
});

test('everything secret goes into the credentials', async () => {
  const { settings, credentials } = await drafted({
    ...header('x-key'),
    oauth2: { ...oauth2, parameters: { client_secret: 'MARKER', client_id: 12 } },
    tls: { clientCertificate: client.cert, clientKey: client.key },
  });
  expect(JSON.stringify(settings)).not.toMatch(/MARKER|BEGIN|whsec_/);
  expect(credentials).toMatchObject({
    oauth2: { parameters: { client_id: '12' } },
    tls: { clientKey: client.key },
  });
});

test('every fault is reported at once', async () => {
  const { userErrors } = await tryDraft({ url: '', eventTypes: [], secret: 'x' });
  expect(faults(userErrors)).toEqual(['INVALID url', 'INVALID eventTypes', 'INVALID secret']);
});

test.each<[string, Input, string, RegExp]>([
  ['a URL without a scheme', { url: 'receiver.test/?MARKER' }, 'INVALID url', /https:\/\//],
  ['another scheme', { url: 'ftp://receiver.test/' }, 'INVALID url', /not an HTTP URL/],
  ['a line break in the URL', { url: 'https://receiver.test/a\nb' }, 'INVALID url', /one line/],
  ['a password in the URL', { url: 'https://user:MARKER@receiver.test/' }, 'INVALID url', /"headers"/],
  ['a long URL', { url: 'https://receiver.test/?MARKER'.padEnd(2049, 'a') }, 'TOO_LARGE url', /2048/],
  ['plain HTTP', { url: 'http://receiver.test/?MARKER' }, 'DESTINATION_NOT_ALLOWED url', /https:\/\//],
  ['a private name', { url: 'https://intranet.test/?MARKER' }, 'DESTINATION_NOT_ALLOWED url', /private/],
  ['a bad pattern', { eventTypes: ['a', 'a', '*.b'] }, 'INVALID eventTypes.2', /prefix\.\*/],
  ['no tenants', { tenants: [] }, 'INVALID tenants', /null/],
  ['a bad tenant', { tenants: ['a b'] }, 'INVALID tenants.0', /space/],
  ['a blank name', { name: ' ' }, 'INVALID name', /empty/],
  ['a long description', { description: 'x'.repeat(2001) }, 'TOO_LARGE description', /2000/],
  ['a NUL in the description', { description: 'a\0' }, 'INVALID description', /control/],
  ['no timeout', { timeoutSeconds: 0 }, 'INVALID timeoutSeconds', /1 to 60/],
  ['a long timeout', { timeoutSeconds: 61 }, 'INVALID timeoutSeconds', /1 to 60/],
  ['a negative delay', { retryDelaysSeconds: [1, -1] }, 'INVALID retryDelaysSeconds.1', /0 to 604800/],
  ['a delay over a week', { retryDelaysSeconds: [604_801] }, 'INVALID retryDelaysSeconds.0', /0 to 604800/],
  ['101 retries', { retryDelaysSeconds: Array<number>(101).fill(1) }, 'TOO_LARGE retryDelaysSeconds', /100/],

  ['Host', header('Host'), 'INVALID headers.0.name', /frames/],
  ['Content-Length', header('CONTENT-LENGTH'), 'INVALID headers.0.name', /frames/],
  ['Webhook-Signature', header('Webhook-Signature'), 'INVALID headers.0.name', /STANDARD/],
  ['Webhook-Challenge', header('Webhook-Challenge'), 'INVALID headers.0.name', /STANDARD/],
  ['a whole line as a name', header('Authorization: MARKER'), 'INVALID headers.0.name', /colon/],
  ['a line break in a value', header('x-a', 'MARKER\r\nx-b: 1'), 'INVALID headers.0.value', /line break/],
  ['a final line break in a value', header('x-a', 'MARKER\n'), 'INVALID headers.0.value', /line break/],
  ['a value beyond ASCII', header('x-a', 'MARKER€'), 'INVALID headers.0.value', /ASCII/],
  ['a long value', header('x-a', 'MARKER'.repeat(2000)), 'TOO_LARGE headers.0.value', /8192/],
  [
    'a header twice',
    { headers: [...header('x-a').headers, ...header('X-A').headers] },
    'INVALID headers.1.name',
    /twice/,
  ],
  [
    '11 headers',
    { headers: Array.from({ length: 11 }, (_, n) => ({ name: `x-${n}`, value: '' })) },
    'TOO_LARGE headers',
    /10/,
  ],

  ['a secret without its prefix', { secret: 'MARKER'.repeat(6) }, 'INVALID secret', /whsec_/],
  ['a short secret', { secret: 'whsec_MARKERAA' }, 'INVALID secret', /24 to 64/],
  ['a secret that is not base64', { secret: `whsec_${'MARKER-_'.repeat(5)}` }, 'INVALID secret', /base64/],
  [
    'an HMAC secret for Ed25519',
    { signatureScheme: 'ED25519', secret: `whsec_${'MARKERAA'.repeat(4)}` },
    'INVALID secret',
    /whsk_/,
  ],
  ['a challenge with a generated secret', { challenge: true }, 'INVALID secret', /needs the secret/],
  [
    'a challenge with a new Ed25519 key',
    { challenge: true, signatureScheme: 'ED25519' },
    'INVALID challenge',
    /update/,
  ],
  ['a version for STANDARD', { apiVersion: 'v2' }, 'INVALID apiVersion', /no links/],
  ['a version with a slash', { profile: 'ORTEC', apiVersion: '../x' }, 'INVALID apiVersion', /like "v2"/],
  ['a full ORTEC payload', { profile: 'ORTEC', payloadMode: 'FULL' }, 'INVALID payloadMode', /Use THIN/],
  ['a secret for ORTEC', { profile: 'ORTEC', secret: 'MARKER' }, 'INVALID secret', /has no secret/],
  [
    'HMAC for ORTEC',
    { profile: 'ORTEC', signatureScheme: 'HMAC' },
    'INVALID signatureScheme',
    /does not sign/,
  ],
  ['User-Agent for ORTEC', { profile: 'ORTEC', ...header('User-Agent') }, 'INVALID headers.0.name', /"x-"/],
  [
    "ORTEC's own signature",
    { profile: 'ORTEC', ...header('x-signature') },
    'INVALID headers.0.name',
    /replaced/,
  ],
  ['OTESSE without a name', { profile: 'OTESSE' }, 'INVALID name', /requires a name/],
  [
    'Ed25519 for OFFICERND',
    { profile: 'OFFICERND', signatureScheme: 'ED25519' },
    'INVALID signatureScheme',
    /does not sign/,
  ],
  [
    'a challenge for OFFICERND',
    { profile: 'OFFICERND', challenge: true },
    'INVALID challenge',
    /no challenge/,
  ],
  ['ONS without a secret', { profile: 'ONS' }, 'INVALID secret', /needs the secret/],
  ['a short PLAIN_HMAC secret', { profile: 'PLAIN_HMAC', secret: 'MARKER7' }, 'INVALID secret', /8 to 256/],
  [
    'a thin PLAIN_HMAC payload',
    { profile: 'PLAIN_HMAC', secret: 'MARKER78', payloadMode: 'THIN' },
    'INVALID payloadMode',
    /Use FULL/,
  ],

  ['OAuth 1.0 with 2.0', { oauth1, oauth2 }, 'INVALID oauth2', /Keep one/],
  [
    'OAuth with an Authorization header',
    { oauth1, ...header('AUTHORIZATION') },
    'INVALID oauth1',
    /Keep one/,
  ],
  [
    'an unknown OAuth method',
    { oauth1: { ...oauth1, signatureMethod: 'PLAINTEXT' } },
    'INVALID oauth1.signatureMethod',
    /HMAC-SHA1/,
  ],
  [
    'a token secret alone',
    { oauth1: { ...oauth1, tokenSecret: 'MARKER' } },
    'INVALID oauth1.accessToken',
    /both/,
  ],
  [
    'an empty consumer key',
    { oauth1: { ...oauth1, consumerKey: '' } },
    'INVALID oauth1.consumerKey',
    /empty/,
  ],
  [
    'broken Unicode in OAuth',
    { oauth1: { ...oauth1, consumerSecret: 'MARKER\ud800' } },
    'INVALID oauth1.consumerSecret',
    /Unicode/,
  ],
  ['a quote in the realm', { oauth1: { ...oauth1, realm: 'MARKER"' } }, 'INVALID oauth1.realm', /quotes/],
  [
    'a private token URL',
    { oauth2: { ...oauth2, tokenUrl: 'https://intranet.test/' } },
    'DESTINATION_NOT_ALLOWED oauth2.tokenUrl',
    /private/,
  ],
  [
    'a password in the token URL',
    { oauth2: { ...oauth2, tokenUrl: 'https://a:MARKER@login.test/' } },
    'INVALID oauth2.tokenUrl',
    /"parameters"/,
  ],
  [
    'parameters as text',
    { oauth2: { ...oauth2, parameters: 'a=MARKER' } },
    'INVALID oauth2.parameters',
    /object/,
  ],
  [
    'a nested parameter',
    { oauth2: { ...oauth2, parameters: { scope: ['MARKER'] } } },
    'INVALID oauth2.parameters.scope',
    /string/,
  ],

  [
    'a certificate without its key',
    { tls: { clientCertificate: client.cert } },
    'INVALID tls.clientKey',
    /both/,
  ],
  [
    'a key without its certificate',
    { tls: { clientKey: client.key } },
    'INVALID tls.clientCertificate',
    /both/,
  ],
  [
    "another certificate's key",
    { tls: { clientCertificate: client.cert, clientKey: authority.key } },
    'INVALID tls.clientKey',
    /another certificate/,
  ],
  [
    'an unreadable key',
    { tls: { clientCertificate: client.cert, clientKey: 'MARKER' } },
    'INVALID tls.clientKey',
    /PEM/,
  ],
  [
    'a truncated CA bundle',
    { tls: { caCertificate: authority.cert + client.cert.slice(0, 99) } },
    'INVALID tls.caCertificate',
    /PEM/,
  ],
  [
    'certificates over HTTP',
    { url: 'http://127.0.0.1/', tls: { caCertificate: authority.cert } },
    'INVALID tls',
    /https:\/\//,
  ],
])('%s is refused with advice, and no secret is repeated', async (_name, input, fault, advice) => {
  const { draft, userErrors } = await tryDraft(input);
  expect(draft).toBeUndefined();
  expect(faults(userErrors)).toEqual([fault]);
  expect(userErrors[0]?.message).toMatch(advice);
  expect(JSON.stringify(userErrors)).not.toContain('MARKER');
});
