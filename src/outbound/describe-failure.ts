import { DestinationRefused } from './destination-guard.js';

const CLOSED_SOCKET_CODES = ['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE'];

const EXPLANATIONS: [code: RegExp, explain: (url: URL) => string][] = [
  [/^(ENOTFOUND|ENODATA)$/, ({ hostname }) => `The name ${hostname} is not in DNS. Check the URL`],
  [/^(EAI_|ESERVFAIL$)/, ({ hostname }) => `DNS gave no answer for ${hostname}. Check its name servers`],
  [/^ECONNREFUSED$/, ({ host }) => `${host} refused the connection. Check that a server listens there`],
  [/^(EHOSTUNREACH|ENETUNREACH|ETIMEDOUT)$/, ({ host }) => `${host} cannot be reached. Check its firewall`],
  [/^CERT_HAS_EXPIRED$/, ({ host }) => `The TLS certificate of ${host} has expired. Renew it`],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, ({ host }) => `The TLS certificate of ${host} is for another name`],
  [
    /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)|^CERT_(UNTRUSTED|SIGNATURE_FAILURE)/,
    ({ host }) =>
      `The TLS certificate of ${host} is not trusted. Serve its whole chain, or set tls.caCertificate`,
  ],
  [
    /ALERT_(CERTIFICATE_|BAD_CERTIFICATE|UNKNOWN_CA)/,
    ({ host }) => `${host} wants a TLS client certificate that it trusts. Check tls.clientCertificate`,
  ],
  [
    // All that TLS 1.2 says about a missing client certificate.
    /ALERT_HANDSHAKE_FAILURE/,
    ({ host }) => `${host} refused the TLS handshake. It may want a client certificate, or other ciphers`,
  ],
  [
    /^ERR_(SSL|TLS|OSSL)_|^EPROTO$|CERT/,
    ({ host }) => `TLS with ${host} failed. Check that the port serves HTTPS`,
  ],
  [/^UND_ERR_HEADERS_OVERFLOW$/, ({ host }) => `${host} answered with headers that are too large`],
  [/^HPE_|^HTTPParserError$/, ({ host }) => `${host} answered with something other than HTTP/1.1`],
];

export function isClosedSocket(error: Error): boolean {
  return CLOSED_SOCKET_CODES.includes(codeOf(error));
}

/** Built from the error's code alone, since its message can hold private addresses or what was sent. */
export function describeFailure(error: Error, url: URL): string {
  if (error instanceof DestinationRefused) return error.message;
  const code = codeOf(error);
  if (isClosedSocket(error)) return `${url.host} closed the connection without answering (${code}).`;
  const explain = EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1];
  return `${explain?.(url) ?? `The call to ${url.host} failed`} (${code}).`;
}

function codeOf(error: NodeJS.ErrnoException): string {
  return typeof error.code === 'string' ? error.code : error.name;
}
