import { types } from 'node:util';
import { positiveNumber } from '../check-options.js';
import { parseJson } from '../parse-json.js';
import { invalidOptions, ReceiverError } from '../receiver-error.js';
import type { Format, SignedCall } from './format.js';
import { officernd, ons, otesse, plainHmac } from './hex-hmac-formats.js';
import { ortec } from './ortec-format.js';
import type { Payloads, Profile } from './payloads.js';
import { standard } from './standard-format.js';
import type { IncomingCall, VerifyOptions, Webhook } from './webhook.js';

const FORMATS: { [P in Profile]: Format<P> } = {
  STANDARD: standard,
  ORTEC: ortec,
  OTESSE: otesse,
  OFFICERND: officernd,
  ONS: ons,
  PLAIN_HMAC: plainHmac,
};

/** Resolves if the gateway sent this call, and recently. Otherwise rejects with a `ReceiverError`. */
export async function verify<P extends Profile = 'STANDARD'>(
  call: IncomingCall,
  options: VerifyOptions<P>,
): Promise<Webhook<P>> {
  return createVerifier(options)(call);
}

/** `verify` for many calls. Throws at once if the options are wrong. */
export function createVerifier<P extends Profile = 'STANDARD'>(
  options: VerifyOptions<P>,
): (call: IncomingCall) => Promise<Webhook<P>> {
  const { profile = 'STANDARD' as P, toleranceSeconds = 300, clock = Date.now } = options;
  if (!Object.hasOwn(FORMATS, profile)) {
    throw invalidOptions(`\`profile\` must be one of ${Object.keys(FORMATS).join(', ')}.`);
  }
  positiveNumber('toleranceSeconds', toleranceSeconds);
  const checkSignature = FORMATS[profile](options);

  return async (call) => {
    const bytes = bytesOf(call.body);
    const describe = await checkSignature({ header: headerReader(call.headers), body: bytes });
    const body = bytes.toString();
    const payload = parseObject(body) as Payloads[P];
    const { id, type, sentAt, probe = null } = describe(payload);
    if (sentAt !== null) checkAge((clock() - sentAt) / 1000, toleranceSeconds);
    return { profile, id, type, payload, body, probe };
  };
}

export function bodyAlreadyParsed(): ReceiverError {
  return new ReceiverError(
    'BODY_ALREADY_PARSED',
    'The body was already read or parsed, and the signature covers its exact bytes. Put the webhook ' +
      'route before any body parser, such as express.json(), or hand over the raw bytes.',
  );
}

function bytesOf(body: unknown): Buffer {
  if (typeof body === 'string') return Buffer.from(body);
  if (types.isUint8Array(body)) return Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  if (types.isArrayBuffer(body)) return Buffer.from(body);
  throw bodyAlreadyParsed();
}

function headerReader(headers: IncomingCall['headers']): SignedCall['header'] {
  if (typeof headers.get === 'function') return (name) => (headers as Headers).get(name) ?? undefined;
  const entries = Object.entries(headers as Record<string, string | string[] | undefined>);
  return (name) => [entries.find(([key]) => key.toLowerCase() === name)?.[1]].flat()[0];
}

function parseObject(body: string): object {
  let cause: unknown;
  try {
    const payload = parseJson(body);
    if (typeof payload === 'object' && payload !== null) return payload;
  } catch (error) {
    cause = error;
  }
  throw new ReceiverError('BODY_INVALID', 'The body is signed, but it is not a JSON object.', { cause });
}

function checkAge(seconds: number, toleranceSeconds: number): void {
  if (Math.abs(seconds) <= toleranceSeconds) return;
  const distance = `${Math.round(Math.abs(seconds))} s in the ${seconds > 0 ? 'past' : 'future'}`;
  throw new ReceiverError(
    'TIMESTAMP_OUT_OF_RANGE',
    Number.isNaN(seconds)
      ? "The call's time cannot be read."
      : `The call's time is ${distance}, and ${toleranceSeconds} s are allowed. It is a replay, or a clock is wrong.`,
  );
}
