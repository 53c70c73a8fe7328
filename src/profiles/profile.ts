import type { CryptoKey } from 'jose';
import type { EntityChange, StoredEvent } from '../model/event.js';
import type { PayloadMode } from '../model/subscription.js';

export interface GatewayKey {
  kid: string;
  privateKey: CryptoKey;
}

/** What a profile may know about the subscription that it writes to. */
export interface Recipient {
  subscriptionId: string;
  payloadMode: PayloadMode;
  linkTo(tenant: string, entity: EntityChange): string;
  gatewayKey(): Promise<GatewayKey>;
}

/** One attempt, before it is put on the wire. */
export interface Call {
  recipient: Recipient;
  event: StoredEvent;
  deliveryId: string;
  earlierAttempts: number;
  now: number;
}

export interface SecretRule {
  /** Null: the receiver has the secret first, so the caller supplies it. */
  generate: (() => string) | null;
  accepts(secret: string): boolean;
  /** Completes the sentence "Use …". */
  expected: string;
}

export type Signer = (call: Call, body: Buffer) => string;

/** Signing with a secret of the subscription's own. */
export interface SecretSigning {
  secret: SecretRule;
  /** Reads the key once, for many calls. */
  signerFor(secret: string): Signer;
  publicKeyOf?(secret: string): string;
  /** Present where an endpoint can be challenged to prove that it holds the key. */
  challengeAnswer?: (secret: string, subscriptionId: string, challenge: string) => string;
}

/** Signing with the key that the gateway publishes for all its receivers. */
export interface GatewaySigning {
  secret: null;
  sign(call: Call, body: Buffer): Promise<string>;
}

export type Signing = SecretSigning | GatewaySigning;

/** A wire format and its delivery rules. */
export interface Profile {
  timeoutSeconds: number;
  retryDelaysSeconds: readonly number[];
  jitterRatio: number;
  /** 0: Retry-After is ignored. */
  retryAfterCapSeconds: number;
  autoDisable: { onGone: boolean; afterFailedDeliveries: number | null };
  /** Events without an entity do not apply. */
  requiresEntity: boolean;
  secretRevealable: boolean;

  /** The first is the default. */
  payloadModes: readonly [PayloadMode, ...PayloadMode[]];
  /** Null: any 2xx. */
  successStatuses: readonly number[] | null;
  body(call: Call): string;
  /** Where a test call is not an ordinary event. */
  testBody?(call: Call): string;

  /** The format's own headers, beside the signature. */
  headers: Readonly<Record<string, (call: Call) => string>>;
  signatureHeader: string;
  signing: Signing;
  ed25519Signing?: SecretSigning;
  /** Present where the header can carry two signatures during a rotation. */
  signatureSeparator?: string;

  challengeHeaders?: { question: string; answer: string };
  /** Present where a new URL must accept a test call, and answer a wrongly signed one with this status. */
  wrongSignatureStatus?: number;
  /** Present where the format limits the names of custom headers, which `pattern` sees in lower case. */
  customHeaders?: { pattern: RegExp; expected: string };
  /** Present where the body links to the entity. */
  defaultApiVersion?: string;
  requiresName: boolean;
  /** An integration may register a URL only once for an event type. */
  uniqueUrlPerEventType: boolean;
}
