import type { X509Certificate } from 'node:crypto';
import type { ApiKey, Caller } from '../model/access.js';
import { Fault } from '../model/fault.js';
import type { Store } from '../store/store.js';
import { hashOfKey } from './api-keys.js';
import { fingerprintOf } from './client-certificates.js';
import { callerOfPortalToken } from './portal-links.js';

export interface Presented {
  bearer: string | null;
  /** One whose private key the client has proved to hold. */
  certificate: X509Certificate | null;
}

export class Authenticator {
  private readonly adminKeyHash: string;

  constructor(
    private readonly store: Store,
    adminKey: string,
  ) {
    this.adminKeyHash = hashOfKey(adminKey);
  }

  /**
   * Null if nothing was presented; a key goes before a certificate. It refreshes the directory, which makes a
   * change on any process apply to the very next request.
   */
  async identify({ bearer, certificate }: Presented): Promise<Caller | null> {
    if (bearer === null && certificate === null) return null;
    await this.store.directory.refresh();
    return bearer === null ? this.byCertificate(certificate!) : this.byBearer(bearer);
  }

  private async byBearer(bearer: string): Promise<Caller> {
    // Comparing hashes tells a timing attack nothing about the key.
    const hash = hashOfKey(bearer);
    if (hash === this.adminKeyHash) return { kind: 'ADMIN', keyId: null };
    const key = this.store.directory.view.keysByHash.get(hash);
    const caller = key
      ? key.revokedAt === null && callerOf(key)
      : await callerOfPortalToken(this.store, bearer);
    if (caller) return caller;
    throw new Fault(
      'UNAUTHENTICATED',
      'This key is unknown or was revoked. Check it, or ask an admin for a new one.',
    );
  }

  private byCertificate(presented: X509Certificate): Caller {
    const now = this.store.clock();
    const known = this.store.directory.view.certificates.get(fingerprintOf(presented));
    if (known?.revokedAt === null && now >= known.validFrom && now < known.expiresAt) {
      return {
        kind: 'INTEGRATION',
        integrationId: known.integrationId,
        keyId: known.id,
        via: 'CERTIFICATE',
        readOnly: false,
      };
    }
    throw new Fault(
      'UNAUTHENTICATED',
      'This client certificate is not registered, was revoked, or is out of date.',
    );
  }
}

function callerOf({ id: keyId, kind, tenants, integrationId }: ApiKey): Caller {
  if (kind === 'ADMIN') return { kind, keyId };
  if (kind === 'PUBLISHER') return { kind, keyId, tenants };
  return { kind, keyId, integrationId: integrationId!, via: 'KEY', readOnly: false };
}
