import { createHash, X509Certificate } from 'node:crypto';
import type { Caller, ClientCertificate } from '../model/access.js';
import { newId } from '../model/ids.js';
import { type Outcome, refuse } from '../model/user-error.js';
import type { Store } from '../store/store.js';

export type CertificateOutcome = Outcome<{ clientCertificate: ClientCertificate }>;

export function fingerprintOf(certificate: X509Certificate): string {
  return createHash('sha256').update(certificate.raw).digest('hex');
}

/** Takes PEM or DER. */
export function parseCertificate(content: string | Buffer): X509Certificate | null {
  try {
    return new X509Certificate(content);
  } catch {
    return null;
  }
}

/** The certificate itself is pinned, so no CA is involved and a self-signed one will do. */
export function registerCertificate(
  { directory }: Store,
  caller: Caller,
  integrationId: string,
  pem: string,
): Promise<CertificateOutcome> {
  return directory.change(async (writer, view) => {
    const { integration, userErrors } = view.integrationFor(caller, integrationId, ['integrationId']);
    if (!integration) return { userErrors };
    const field = ['certificate'];
    if (pem.includes('PRIVATE KEY'))
      return refuse('INVALID', field, 'This holds a private key. Give the certificate alone.');
    const parsed = parseCertificate(pem);
    if (!parsed)
      return refuse(
        'INVALID',
        field,
        'This is not a certificate. Give it in PEM, from "-----BEGIN CERTIFICATE-----" on.',
      );

    const clientCertificate = {
      id: newId(writer.now),
      integrationId,
      fingerprint: fingerprintOf(parsed),
      subject: (parsed.subject ?? '').replaceAll('\n', ', '),
      validFrom: Date.parse(parsed.validFrom),
      expiresAt: Date.parse(parsed.validTo),
      revokedAt: null,
    };
    if (clientCertificate.expiresAt <= writer.now)
      return refuse('INVALID', field, `This certificate expired on ${parsed.validTo}. Issue a new one.`);
    if (view.certificates.get(clientCertificate.fingerprint)?.revokedAt === null) {
      return refuse(
        'ALREADY_EXISTS',
        field,
        'This certificate already identifies an integration. Use one for each integration and stage.',
      );
    }
    await writer.saveCertificate(clientCertificate);
    await writer.audit(caller, {
      action: 'clientCertificateRegister',
      subject: clientCertificate.id,
      integrationId,
    });
    return { clientCertificate, userErrors };
  });
}

export function revokeCertificate(
  { directory }: Store,
  caller: Caller,
  id: string,
): Promise<CertificateOutcome> {
  return directory.change(async (writer, view) => {
    const current = [...view.certificates.values()].find((certificate) => certificate.id === id);
    if (!current) return refuse('NOT_FOUND', ['id'], 'There is no such certificate. Check the id.');
    const clientCertificate = { ...current, revokedAt: current.revokedAt ?? writer.now };
    await writer.saveCertificate(clientCertificate);
    await writer.audit(caller, {
      action: 'clientCertificateRevoke',
      subject: id,
      integrationId: current.integrationId,
    });
    return { clientCertificate, userErrors: [] };
  });
}
