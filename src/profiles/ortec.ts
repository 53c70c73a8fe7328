import type { EntityChange } from '../model/event.js';
import { DEFAULTS } from './parts/defaults.js';
import { GATEWAY_JWS } from './parts/gateway-jws.js';
import { json, jsonObject, type Member } from './parts/json-text.js';
import { offsetTime } from './parts/times.js';
import type { Profile } from './profile.js';

const DOUBLING = [10, 20, 40, 80, 160, 320, 640];
/** As many half hours as fit into the rest of a day. */
const HALF_HOURLY = Array<number>(47).fill(1800);
const ENVELOPE_NAMES = ['id', 'created', 'name'];

export const ortec: Profile = {
  ...DEFAULTS,
  retryDelaysSeconds: [...DOUBLING, ...HALF_HOURLY],
  payloadModes: ['THIN'],
  successStatuses: [200, 201, 202],
  signatureHeader: 'X-Signature',
  signing: GATEWAY_JWS,
  customHeaders: {
    pattern: /^(authorization$|x-)/,
    expected: '"authorization" or a name that starts with "x-"',
  },
  defaultApiVersion: 'v1',
  body: ({ event, recipient }) =>
    jsonObject([
      ['id', json(event.id)],
      ['created', json(offsetTime(event.occurredAt))],
      ['name', json(event.type)],
      ...(event.entity ? [linkMember(event.entity, recipient.linkTo(event.tenant, event.entity))] : []),
    ]),
};

function linkMember({ type, id }: EntityChange, href: string): Member {
  // A repeated name would hide the envelope's own member from the receiver.
  const name = ENVELOPE_NAMES.includes(type) ? `${type}Entity` : type;
  return [name, json({ id, _links: [{ rel: 'self', href, method: 'GET' }] })];
}
