import type { Payloads, Profile } from './payloads.js';

export interface VerifyOptions<P extends Profile = Profile> {
  /** The subscription's profile. Default: STANDARD. */
  profile?: P;
  /** The subscription's secret. Give the old and the new one while you rotate. */
  secret?: string | readonly string[];
  /** STANDARD with Ed25519: the `whpk_…` key, or several. Needs `subscriptionId`. */
  publicKey?: string | readonly string[];
  subscriptionId?: string;
  /** ORTEC: the gateway's address. Its key set is fetched from `/webhook-keys` and cached. */
  gatewayUrl?: string | URL;
  /** How far a call's signed time may be from `clock`, either way. Default: 300. */
  toleranceSeconds?: number;
  /** Default: `Date.now`. */
  clock?: () => number;
}

/** A call as it arrived. */
export interface IncomingCall {
  headers: { get(name: string): string | null } | Record<string, string | readonly string[] | undefined>;
  /** The bytes, before any JSON parser has seen them. */
  body: Uint8Array | ArrayBuffer | string;
}

/** A call whose signature holds. */
export interface Webhook<P extends Profile = Profile> {
  profile: P;
  /** The same on every repeat. Null in ONS and PLAIN_HMAC, which have no such id. */
  id: string | null;
  /** The event's type. In ONS, `<modelType>.<eventType>`. */
  type: string;
  /** The parsed body. An integer beyond 2^53 is a string of its digits. */
  payload: Payloads[P];
  /** The body as it was sent. */
  body: string;
  /** Set when the call is a NOP or a challenge, and no event: answer 200 with these headers. */
  probe: { headers: Record<string, string> } | null;
}
