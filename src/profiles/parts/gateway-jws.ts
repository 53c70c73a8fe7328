import { CompactSign } from 'jose';
import type { GatewaySigning } from '../profile.js';

/** A compact JWS that carries the body as its payload. */
export const GATEWAY_JWS: GatewaySigning = {
  secret: null,
  sign: async ({ recipient }, body) => {
    const { kid, privateKey } = await recipient.gatewayKey();
    return new CompactSign(body).setProtectedHeader({ alg: 'RS256', kid }).sign(privateKey);
  },
};
