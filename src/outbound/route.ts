import { createHash } from 'node:crypto';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { buildConnector } from 'undici';
import { SECOND } from '../model/clock.js';
import type { TlsCredentials } from '../model/subscription.js';
import { type DestinationGuard, DestinationRefused } from './destination-guard.js';

/** How to reach one URL. */
export interface Route {
  url: URL;
  path: string;
  /** Routes with the same key may share connections. */
  key: string;
  connect: buildConnector.connector;
}

/** Node's own 250 ms gives up on a distant host's first address while it is still answering. */
const WAIT_PER_ADDRESS = 2 * SECOND;

export function routeTo(href: string, guard: DestinationGuard, tls: TlsCredentials | null): Route {
  const url = new URL(href);
  // A connection made with one subscription's certificate or CA must not serve another's.
  const identity = tls ? createHash('sha256').update(JSON.stringify(tls)).digest('base64') : '';
  const refusal = guard.refusalOfLiteral(url);
  let connector: buildConnector.connector | undefined;
  return {
    url,
    path: url.pathname + url.search,
    key: `${url.origin} ${identity}`,
    // undici fails the request with whatever this throws.
    connect: (options, callback) => {
      if (refusal !== null) throw new DestinationRefused(refusal);
      connector ??= buildConnector({
        lookup: guard.lookupFor(url),
        autoSelectFamily: true,
        autoSelectFamilyAttemptTimeout: WAIT_PER_ADDRESS,
        timeout: 0,
        ...(tls && { secureContext: secureContextOf(tls) }),
      });
      return connector(options, callback);
    },
  };
}

export function secureContextOf({
  clientCertificate,
  clientKey,
  caCertificate,
}: TlsCredentials): SecureContext {
  return createSecureContext({
    cert: clientCertificate ?? undefined,
    key: clientKey ?? undefined,
    ca: caCertificate ?? undefined,
  });
}

/** For a token endpoint, which is as often a public identity provider as a neighbour of the receiver. */
export function alsoTrustingPublicCas(tls: TlsCredentials | null): TlsCredentials | null {
  if (!tls?.caCertificate) return tls;
  return { ...tls, caCertificate: [tls.caCertificate, ...rootCertificates].join('\n') };
}
