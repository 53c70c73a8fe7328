/** One of the gateway's RSA keys. It is published from its creation until `withdrawnAt`. */
export interface SigningKey {
  kid: string;
  publicJwk: { kty: string; n: string; e: string };
  sealedPrivateKey: string;
  createdAt: number;
  signsFrom: number;
  withdrawnAt: number | null;
}
