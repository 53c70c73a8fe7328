import { dataOrId } from './parts/data-or-id.js';
import { DEFAULTS } from './parts/defaults.js';
import { hexHmac } from './parts/hex-hmac.js';
import { json, jsonObject } from './parts/json-text.js';
import { GENERATED_TEXT } from './parts/secrets.js';
import { unixSeconds, utcTime } from './parts/times.js';
import type { Profile } from './profile.js';

export const otesse: Profile = {
  ...DEFAULTS,
  retryDelaysSeconds: [10, 60, 600, 3600],
  autoDisable: { onGone: false, afterFailedDeliveries: 10 },
  requiresName: true,
  headers: {
    'X-Webhook-Id': ({ deliveryId }) => deliveryId,
    'X-Webhook-Timestamp': ({ now }) => unixSeconds(now),
  },
  signatureHeader: 'X-Webhook-Signature',
  signing: hexHmac({
    secret: GENERATED_TEXT,
    hash: 'sha256',
    signedParts: (body, timestamp) => [`${timestamp}.`, body],
    headerValue: (hex) => `sha256=${hex}`,
  }),
  body: (call) => {
    const { type, occurredAt, tenant, actor } = call.event;
    return jsonObject([
      ['id', json(call.deliveryId)],
      ['type', json(type)],
      ['timestamp', json(utcTime(occurredAt))],
      ['orgId', json(tenant)],
      ['data', dataOrId(call, 'id')],
      [
        'metadata',
        json({ actorId: actor?.id ?? null, actorType: actor?.type ?? null, source: actor?.source ?? null }),
      ],
    ]);
  },
  testBody: ({ deliveryId, event, recipient }) => {
    const timestamp = utcTime(event.occurredAt);
    const data = { subscriptionId: recipient.subscriptionId, timestamp };
    return json({ id: deliveryId, type: event.type, timestamp, data, test: true });
  },
};
