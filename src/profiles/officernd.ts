import { dataOrId } from './parts/data-or-id.js';
import { DEFAULTS } from './parts/defaults.js';
import { hexHmac } from './parts/hex-hmac.js';
import { json, jsonObject, type JsonText, type Member } from './parts/json-text.js';
import { GENERATED_TEXT } from './parts/secrets.js';
import { utcTime } from './parts/times.js';
import type { Call, Profile } from './profile.js';

const DATA_NAMES = ['object', 'previousAttributes'];

export const officernd: Profile = {
  ...DEFAULTS,
  secretRevealable: true,
  signatureHeader: 'officernd-signature',
  signing: hexHmac({
    secret: GENERATED_TEXT,
    hash: 'sha256',
    signedParts: (body, timestamp) => [body, `.${timestamp}`],
    headerValue: (hex, timestamp) => `t=${timestamp},signature=${hex}`,
  }),
  body: (call) =>
    jsonObject([
      ['event', json(call.event.id)],
      ['eventType', json(call.event.type)],
      ['data', dataOf(call)],
      ['createdAt', json(utcTime(call.event.occurredAt))],
    ]),
};

function dataOf(call: Call): JsonText {
  const { entity, previousAttributesJson, parents } = call.event;
  const mayBeUpdate = entity === null || entity.change === 'UPDATE';
  return jsonObject([
    ['object', dataOrId(call, '_id')],
    [
      'previousAttributes',
      mayBeUpdate && call.recipient.payloadMode === 'FULL' ? previousAttributesJson : null,
    ],
    ...Object.entries(parents ?? {}).map(parentMember),
  ]);
}

function parentMember([type, id]: [string, string]): Member {
  // A repeated name would hide the data from the receiver.
  return [DATA_NAMES.includes(type) ? `${type}Id` : type, json(id)];
}
