import { DEFAULTS } from './parts/defaults.js';
import { json, jsonObject } from './parts/json-text.js';
import { STANDARD_ED25519, STANDARD_HMAC } from './parts/standard-signatures.js';
import { unixSeconds, utcTime } from './parts/times.js';
import type { Profile } from './profile.js';

const HOUR = 3600;

export const standard: Profile = {
  ...DEFAULTS,
  retryDelaysSeconds: [5, 300, 1800, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR],
  jitterRatio: 0.1,
  retryAfterCapSeconds: 24 * HOUR,
  autoDisable: { onGone: true, afterFailedDeliveries: 10 },
  headers: {
    'webhook-id': ({ event }) => event.id,
    'webhook-timestamp': ({ now }) => unixSeconds(now),
  },
  signatureHeader: 'webhook-signature',
  signatureSeparator: ' ',
  signing: STANDARD_HMAC,
  ed25519Signing: STANDARD_ED25519,
  challengeHeaders: { question: 'webhook-challenge', answer: 'webhook-challenge-response' },
  body: ({ event, recipient }) => {
    const { entity } = event;
    const full = recipient.payloadMode === 'FULL';
    return jsonObject([
      ['type', json(event.type)],
      ['timestamp', json(utcTime(event.occurredAt))],
      ['tenant', json(event.tenant)],
      [
        'entity',
        entity && json({ type: entity.type, id: entity.id, change: entity.change, version: entity.version }),
      ],
      ['data', full ? event.dataJson : null],
      ['previousAttributes', full ? event.previousAttributesJson : null],
    ]);
  },
};
