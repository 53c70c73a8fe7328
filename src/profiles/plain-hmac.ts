import { randomUUID } from 'node:crypto';
import { DEFAULTS } from './parts/defaults.js';
import { hexHmac } from './parts/hex-hmac.js';
import { json, jsonObject } from './parts/json-text.js';
import { suppliedText } from './parts/secrets.js';
import { offsetTime } from './parts/times.js';
import type { Profile } from './profile.js';

export const plainHmac: Profile = {
  ...DEFAULTS,
  retryDelaysSeconds: [10, 60, 600, 3600],
  payloadModes: ['FULL'],
  uniqueUrlPerEventType: true,
  signatureHeader: 'signature',
  signing: hexHmac({
    secret: suppliedText(8, 256),
    hash: 'sha256',
    signedParts: (body) => [body],
    headerValue: (hex) => `sha256=${hex}`,
  }),
  body: ({ event, now }) =>
    jsonObject([
      ['Timestamp', json(offsetTime(now))],
      ['UniqueId', json(randomUUID())],
      ['Event', json(event.type)],
      ['Data', event.dataJson ?? json(null)],
    ]),
};
