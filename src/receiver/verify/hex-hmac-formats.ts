import { createHmac } from 'node:crypto';
import {
  type Format,
  fromUnixSeconds,
  isSameSignature,
  keysOf,
  requiredHeader,
  wrongSignature,
} from './format.js';
import type { VerifyOptions } from './webhook.js';

type CheckHmac = (given: string, ...signedParts: (Buffer | string)[]) => void;

function hexHmac({ secret }: VerifyOptions, hash: 'sha256' | 'sha512', prefix = ''): CheckHmac {
  const secrets = keysOf('secret', secret);
  return (given, ...signedParts) => {
    const isSignedWith = (key: string): boolean => {
      const hmac = createHmac(hash, key);
      for (const part of signedParts) hmac.update(part);
      return isSameSignature(given, prefix + hmac.digest('hex'));
    };
    if (!secrets.some(isSignedWith)) throw wrongSignature();
  };
}

export const otesse: Format<'OTESSE'> = (options) => {
  const check = hexHmac(options, 'sha256', 'sha256=');
  return (call) => {
    const signature = requiredHeader(call, 'x-webhook-signature');
    const timestamp = requiredHeader(call, 'x-webhook-timestamp');
    check(signature, `${timestamp}.`, call.body);
    // The id is taken from the body, because X-Webhook-Id is not signed.
    return ({ id, type }) => ({ id, type, sentAt: fromUnixSeconds(timestamp) });
  };
};

export const officernd: Format<'OFFICERND'> = (options) => {
  const check = hexHmac(options, 'sha256');
  return (call) => {
    const header = requiredHeader(call, 'officernd-signature');
    const [, timestamp = '', signature = ''] = /^t=(\d+),signature=(\w+)$/.exec(header) ?? [];
    check(signature, call.body, `.${timestamp}`);
    return ({ event, eventType }) => ({ id: event, type: eventType, sentAt: fromUnixSeconds(timestamp) });
  };
};

export const ons: Format<'ONS'> = (options) => {
  const check = hexHmac(options, 'sha512');
  return (call) => {
    check(requiredHeader(call, 'x-signature-sha512'), call.body);
    return ({ modelType, eventType }) => ({
      id: null,
      type: `${modelType}.${eventType}`,
      // The body's time is the event's, which is old in every redelivery.
      sentAt: null,
      probe: eventType === 'NOP' ? { headers: {} } : null,
    });
  };
};

export const plainHmac: Format<'PLAIN_HMAC'> = (options) => {
  const check = hexHmac(options, 'sha256', 'sha256=');
  return (call) => {
    check(requiredHeader(call, 'signature'), call.body);
    return ({ Event, Timestamp }) => ({ id: null, type: Event, sentAt: Date.parse(Timestamp) });
  };
};
