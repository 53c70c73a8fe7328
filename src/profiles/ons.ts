import { DEFAULTS } from './parts/defaults.js';
import { hexHmac } from './parts/hex-hmac.js';
import { json, jsonObject, type JsonText } from './parts/json-text.js';
import { suppliedText } from './parts/secrets.js';
import { offsetTimeInSeconds } from './parts/times.js';
import type { Call, Profile } from './profile.js';

/** Only ids that read back the same as a number: "007" stays a string. */
const PLAIN_INTEGER = /^(0|-?[1-9]\d*)$/;

export const ons: Profile = {
  ...DEFAULTS,
  timeoutSeconds: 5,
  requiresEntity: true,
  payloadModes: ['THIN'],
  successStatuses: [200],
  wrongSignatureStatus: 401,
  signatureHeader: 'X-Signature-SHA512',
  signing: hexHmac({
    secret: suppliedText(1, 256),
    hash: 'sha512',
    signedParts: (body) => [body],
    headerValue: (hex) => hex,
  }),
  body: (call) => {
    const { entity, type } = call.event;
    if (!entity) throw new Error(`Event ${call.event.id} has no entity, which this profile requires.`);
    return notification(call, entity.change === 'CUSTOM' ? type : entity.type, entity.change, entity.id);
  },
  testBody: (call) => notification(call, 'nop', 'NOP', '0'),
};

function notification(call: Call, modelType: string, eventType: string, id: string): JsonText {
  return jsonObject([
    ['customerCode', json(call.event.tenant)],
    ['modelType', json(modelType)],
    ['eventType', json(eventType)],
    ['id', PLAIN_INTEGER.test(id) ? id : json(id)],
    ['timestamp', json(offsetTimeInSeconds(call.event.occurredAt))],
    ['amountOfRetries', json(call.earlierAttempts)],
  ]);
}
