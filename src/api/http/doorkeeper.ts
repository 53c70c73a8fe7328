import { isUtf8 } from 'node:buffer';
import type { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { TLSSocket } from 'node:tls';
import { Authenticator, type Presented } from '../../access/authenticate.js';
import { parseCertificate } from '../../access/client-certificates.js';
import type { Caller } from '../../model/access.js';
import { Fault } from '../../model/fault.js';
import { type Cidr, isWithin, parseCidr } from '../../outbound/addresses.js';
import type { Store } from '../../store/store.js';
import { RateLimiter } from './rate-limiter.js';

export interface DoorSettings {
  adminKey: string;
  requestsPerSecond: number;
  trustedProxies: readonly string[];
  clientCertificateHeader: string;
}

export function missingKey(): Fault {
  return new Fault(
    'UNAUTHENTICATED',
    'This needs a key. Send it in the header "Authorization: Bearer <key>".',
  );
}

export function bearerOf(authorization: string | undefined): string | null {
  if (!authorization) return null;
  const bearer = /^ *Bearer +([^ ](?:.*[^ ])?) *$/i.exec(authorization)?.[1];
  if (bearer === undefined) throw missingKey();
  if (!/[\x80-\xff]/.test(bearer)) return bearer;
  // Node reads a header's bytes as Latin-1, and curl sends UTF-8. Text from graphql-ws is decoded already.
  const bytes = Buffer.from(bearer, 'latin1');
  return isUtf8(bytes) && bytes.toString('latin1') === bearer ? bytes.toString() : bearer;
}

/** Tells who makes a request, and holds integrations to their rate. */
export class Doorkeeper {
  readonly authenticator: Authenticator;
  private readonly rates: RateLimiter;
  private readonly proxies: Cidr[];

  constructor(
    store: Store,
    private readonly settings: DoorSettings,
  ) {
    this.authenticator = new Authenticator(store, settings.adminKey);
    this.rates = new RateLimiter(settings.requestsPerSecond);
    this.proxies = settings.trustedProxies.map(parseCidr);
  }

  /** Throws UNAUTHENTICATED, RATE_LIMITED or UNAVAILABLE. */
  async admit(request: IncomingMessage): Promise<Caller> {
    const bearer = bearerOf(request.headers.authorization);
    return await this.admitPresented({
      bearer,
      certificate: bearer === null ? this.certificateOf(request) : null,
    });
  }

  async admitPresented(presented: Presented): Promise<Caller> {
    const caller = await this.authenticator.identify(presented);
    if (caller === null) throw missingKey();
    // An integration can make any number of portal links, so they share one rate.
    if (caller.kind === 'INTEGRATION')
      this.rates.take(caller.via === 'PORTAL' ? caller.integrationId : caller.keyId);
    return caller;
  }

  /** A certificate is public, so a header that carries one counts only from a proxy that checked the handshake. */
  private certificateOf({ socket, headers }: IncomingMessage): X509Certificate | null {
    const isProxy = socket.remoteAddress !== undefined && isWithin(socket.remoteAddress, this.proxies);
    if (!isProxy) return socket instanceof TLSSocket ? (socket.getPeerX509Certificate() ?? null) : null;

    const header = headers[this.settings.clientCertificateHeader.toLowerCase()];
    if (typeof header !== 'string' || header === '') return null;
    // RFC 9440's ":base64:", bare base64, or percent-encoded PEM.
    const text = header.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    const base64 =
      /^(?::|-----BEGIN CERTIFICATE-----)?([A-Za-z0-9+/=\s]+)(?::|-----END CERTIFICATE-----\s*)?$/.exec(
        text,
      )?.[1];
    const certificate = base64 === undefined ? null : parseCertificate(Buffer.from(base64, 'base64'));
    if (certificate) return certificate;
    throw new Fault(
      'UNAUTHENTICATED',
      `The proxy's ${this.settings.clientCertificateHeader} header does not hold exactly one certificate.`,
    );
  }
}
