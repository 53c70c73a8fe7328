import { HTTP_METHODS, type ProfileName } from '../../../model/subscription.js';
import type { Profile } from '../../../profiles/profile.js';
import { profileOf } from '../../../profiles/registry.js';
import type { Components } from './components.js';
import { WEBHOOK_BODIES } from './webhook-bodies.js';

const UNIX_TIME = "The attempt's time in Unix seconds.";

const HEADERS: Record<string, string> = {
  'webhook-id': "The event's id, the same on every attempt.",
  'webhook-timestamp': UNIX_TIME,
  'webhook-signature':
    '`v1,` and a base64 HMAC-SHA256 of `<id>.<timestamp>.<body>`, or `v2a,` and an Ed25519 signature. ' +
    'During a rotation there are two, with a space between.',
  'webhook-challenge': 'Marks an endpoint check, which is not an event.',
  'webhook-challenge-response': 'The answer to a challenge.',
  'X-Signature': 'A compact JWS (RS256) whose payload is the body. Its `kid` names a key at `/webhook-keys`.',
  'X-Webhook-Id': "The delivery's id.",
  'X-Webhook-Timestamp': UNIX_TIME,
  'X-Webhook-Signature': '`sha256=` and a hex HMAC-SHA256 of `<timestamp>.<body>`.',
  'officernd-signature': '`t=<Unix seconds>,signature=<hex>`, an HMAC-SHA256 of `<body>.<t>`.',
  'X-Signature-SHA512': 'A hex HMAC-SHA512 of the body.',
  signature: '`sha256=` and a hex HMAC-SHA256 of the body.',
};

/** The call that a receiver of this profile must accept, as a path item. */
export function describeProfile(name: ProfileName, components: Components): object {
  const profile = profileOf(name);
  const question = profile.challengeHeaders?.question;
  const operation = {
    summary: `A webhook in the ${name} profile`,
    description: `By default the receiver has ${profile.timeoutSeconds} s to answer, and a call that fails is retried ${profile.retryDelaysSeconds.length} times.`,
    security: [],
    parameters: [
      ...Object.keys(profile.headers),
      profile.signatureHeader,
      ...(question ? [question] : []),
    ].map((header) => ({
      name: header,
      in: 'header',
      required: header !== question,
      ...describeHeader(header),
    })),
    requestBody: {
      required: true,
      content: { 'application/json': { schema: components.schemaOf(WEBHOOK_BODIES[name]) } },
    },
    responses: responsesOf(profile),
  };
  return Object.fromEntries(HTTP_METHODS.map((method) => [method.toLowerCase(), operation]));
}

function responsesOf({
  successStatuses,
  wrongSignatureStatus,
  autoDisable,
  challengeHeaders,
}: Profile): object {
  const success = {
    description: 'The delivery has succeeded.',
    headers: challengeHeaders && { [challengeHeaders.answer]: describeHeader(challengeHeaders.answer) },
  };
  return {
    ...Object.fromEntries((successStatuses ?? ['2XX']).map((status) => [status, success])),
    ...(wrongSignatureStatus && {
      [wrongSignatureStatus]: {
        description: 'The signature is wrong. A new URL is checked for this answer.',
      },
    }),
    ...(autoDisable.onGone && { 410: { description: 'Disables the subscription.' } }),
    default: { description: 'The attempt has failed. A redirect is not followed.' },
  };
}

function describeHeader(name: string): object {
  return { description: HEADERS[name], schema: { type: 'string' } };
}
