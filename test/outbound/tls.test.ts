import type { TLSSocket } from 'node:tls';
import { expect, test } from '@jest/globals';
import { issue, newAuthority } from './certificates.js';
import { answerWith, startReceiver } from './receiver.js';
import { message, senderWith, sendTo, targetFor } from './sending.js';

const authority = newAuthority('authority.test');
const stranger = newAuthority('stranger.test');
const server = issue(authority, 'receiver.test');
const client = issue(authority, 'gateway.test');
const trusting = { caCertificate: authority.cert };
const mutual = { ...trusting, clientCertificate: client.cert, clientKey: client.key };
const demandingServer = { ...server, ca: authority.cert, requestCert: true };

test('a private CA is trusted only by the subscription that names it', async () => {
  const receiver = await startReceiver(answerWith(200), server);
  const sender = senderWith();
  const errors = [];
  for (const tls of [
    trusting,
    null,
    { caCertificate: stranger.cert },
    { caCertificate: stranger.cert + authority.cert },
  ]) {
    errors.push((await sender.send(await targetFor(receiver.url, { tls }), message())).error);
  }
  const untrusted = expect.stringMatching(/not trusted.*tls\.caCertificate/);
  expect(errors).toEqual([null, untrusted, untrusted, null]);
});

test("the certificate must be for the URL's host name", async () => {
  const receiver = await startReceiver(answerWith(200), server);
  expect((await sendTo(`https://receiver.test:${receiver.port}/`, { tls: trusting })).error).toBeNull();
  expect((await sendTo(`https://other.test:${receiver.port}/`, { tls: trusting })).error).toMatch(
    /another name/,
  );
  expect((receiver.only().socket as TLSSocket).servername).toBe('receiver.test');
});

test('a client certificate identifies only the subscription that has it', async () => {
  const receiver = await startReceiver(answerWith(200), demandingServer);
  const sender = senderWith();
  await sender.send(await targetFor(receiver.url, { tls: mutual }), message());
  const without = await sender.send(await targetFor(receiver.url, { tls: trusting }), message());
  expect((receiver.only().socket as TLSSocket).getPeerCertificate().subject.CN).toBe('gateway.test');
  expect(without.error).toMatch(/client certificate/);
});

test('a TLS 1.2 receiver that demands a client certificate gives a hint too', async () => {
  const receiver = await startReceiver(answerWith(200), { ...demandingServer, maxVersion: 'TLSv1.2' });
  expect((await sendTo(receiver.url, { tls: trusting })).error).toMatch(/client certificate/);
});

test('a client certificate from another CA fails', async () => {
  const receiver = await startReceiver(answerWith(200), demandingServer);
  const { cert, key } = issue(stranger, 'gateway.test');
  const result = await sendTo(receiver.url, {
    tls: { ...trusting, clientCertificate: cert, clientKey: key },
  });
  expect(result).toMatchObject({ succeeded: false, responseStatus: null });
  expect(receiver.requests).toHaveLength(0);
});

test('a token endpoint gets the client certificate too', async () => {
  const tokens = await startReceiver(answerWith(200, '{"access_token":"abc"}'), demandingServer);
  const receiver = await startReceiver(answerWith(200), demandingServer);
  await sendTo(receiver.url, { tls: mutual, oauth2: { tokenUrl: tokens.url, parameters: {} } });
  expect(receiver.only().headers.authorization).toBe('Bearer abc');
});

test('HTTPS to a plain HTTP port fails with a hint', async () => {
  const { port } = await startReceiver();
  expect((await sendTo(`https://127.0.0.1:${port}/`)).error).toMatch(/Check that the port serves HTTPS/);
});
