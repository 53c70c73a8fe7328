import type { Profile } from '../profile.js';

/** What a profile does unless its format says otherwise. */
export const DEFAULTS: Omit<Profile, 'body' | 'signatureHeader' | 'signing'> = {
  timeoutSeconds: 15,
  retryDelaysSeconds: [],
  jitterRatio: 0,
  retryAfterCapSeconds: 0,
  autoDisable: { onGone: false, afterFailedDeliveries: null },
  requiresEntity: false,
  secretRevealable: false,
  payloadModes: ['FULL', 'THIN'],
  successStatuses: null,
  headers: {},
  requiresName: false,
  uniqueUrlPerEventType: false,
};
