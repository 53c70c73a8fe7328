import { createPrivateKey, X509Certificate } from 'node:crypto';
import type { TlsCredentials } from '../../model/subscription.js';
import { type UserError, userError } from '../../model/user-error.js';
import { secureContextOf } from '../../outbound/route.js';

const MAX_PEM_LENGTH = 32 * 1024;
const CERTIFICATE_BLOCK = /-----BEGIN CERTIFICATE-----[^-]*(-----END CERTIFICATE-----)?/g;

export function checkTls(tls: TlsCredentials, url: string): UserError[] {
  const { clientCertificate, clientKey, caCertificate } = tls;
  const tooLarge = (['clientCertificate', 'clientKey', 'caCertificate'] as const)
    .filter((name) => (tls[name]?.length ?? 0) > MAX_PEM_LENGTH)
    .map((name) => userError('TOO_LARGE', ['tls', name], `Use at most ${MAX_PEM_LENGTH} characters of PEM.`));
  if (tooLarge.length > 0) return tooLarge;

  if (url.startsWith('http:')) {
    return [
      userError(
        'INVALID',
        ['tls'],
        'Certificates have no effect over plain HTTP. Use an https:// URL, or remove "tls".',
      ),
    ];
  }
  const errors = [
    ...checkCertificates(caCertificate, 'caCertificate'),
    ...checkCertificates(clientCertificate, 'clientCertificate'),
  ];
  if (errors.length > 0) return errors;
  if (clientCertificate !== null && clientKey !== null) return checkKey(tls, clientCertificate, clientKey);
  if (clientCertificate === null && clientKey === null) return [];
  return invalid(
    clientKey === null ? 'clientKey' : 'clientCertificate',
    'Mutual TLS needs both the certificate and its key. Give both.',
  );
}

function checkCertificates(pem: string | null, name: keyof TlsCredentials): UserError[] {
  if (pem === null) return [];
  // OpenSSL skips what it cannot read in a list of CAs, so each block is tried by itself.
  const blocks = pem.match(CERTIFICATE_BLOCK) ?? [];
  if (blocks.length > 0 && blocks.every((block) => orNull(() => new X509Certificate(block)))) return [];
  return invalid(
    name,
    'This is not a readable certificate. Give PEM, from "-----BEGIN CERTIFICATE-----", with its line breaks.',
  );
}

function checkKey(tls: TlsCredentials, certificate: string, keyPem: string): UserError[] {
  const key = orNull(() => createPrivateKey({ key: keyPem, passphrase: '' }));
  if (!key) return invalid('clientKey', 'This is not a readable private key. Give PEM without a passphrase.');
  if (!orNull(() => new X509Certificate(certificate).checkPrivateKey(key))) {
    return invalid(
      'clientKey',
      "This key belongs to another certificate. In a chain, put the client's own first.",
    );
  }
  if (orNull(() => secureContextOf(tls))) return [];
  return invalid(
    'clientCertificate',
    'OpenSSL refuses this certificate. Issue one with a stronger key and digest.',
  );
}

function invalid(name: keyof TlsCredentials, message: string): UserError[] {
  return [userError('INVALID', ['tls', name], message)];
}

function orNull<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch {
    return null;
  }
}
