import { errors, jwtVerify, SignJWT } from 'jose';
import type { Caller } from '../model/access.js';
import { DAY, SECOND } from '../model/clock.js';
import { Fault } from '../model/fault.js';
import { newId } from '../model/ids.js';
import { type Outcome, refuse } from '../model/user-error.js';
import { recordAudit } from '../store/audit-log.js';
import type { Store } from '../store/store.js';

const AUDIENCE = 'hookwell portal';
const MAX_LIFE_SECONDS = DAY / SECOND;

export interface PortalLinkInput {
  integrationId?: string | null;
  readOnly?: boolean | null;
  expiresInSeconds: number;
}

interface PortalClaims {
  sub: string;
  jti: string;
  readOnly: boolean;
  /** The key or certificate that made the link. Revoking it ends the link. */
  mintedBy: string | null;
}

export async function createPortalLink(
  { database, directory, vault, clock }: Store,
  caller: Caller,
  input: PortalLinkInput,
  publicUrl: string,
): Promise<Outcome<{ url: string; token: string; expiresAt: number }>> {
  if (caller.kind === 'INTEGRATION' && caller.via === 'PORTAL')
    throw new Fault('FORBIDDEN', 'A portal link cannot make another. Use a key.');
  const { integration, userErrors } = directory.view.integrationFor(caller, input.integrationId, [
    'input',
    'integrationId',
  ]);
  if (!integration) return { userErrors };
  if (!(input.expiresInSeconds >= 1 && input.expiresInSeconds <= MAX_LIFE_SECONDS)) {
    return refuse('INVALID', ['input', 'expiresInSeconds'], `Use 1 to ${MAX_LIFE_SECONDS} seconds.`);
  }

  const now = clock();
  const expiry = Math.ceil(now / SECOND) + input.expiresInSeconds;
  const claims: PortalClaims = {
    sub: integration.id,
    jti: newId(now),
    readOnly: input.readOnly ?? false,
    mintedBy: caller.keyId,
  };
  const token = await new SignJWT({ ...claims })
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(AUDIENCE)
    .setExpirationTime(expiry)
    .sign(vault.derivedKeys(AUDIENCE)[0]!);
  const detail = claims.readOnly ? 'Read-only.' : null;
  await database.session((sql) =>
    recordAudit(
      sql,
      caller,
      { action: 'portalLinkCreate', subject: claims.jti, integrationId: integration.id, detail },
      now,
    ),
  );
  // A fragment is not sent to servers, so the token stays out of access logs.
  return { url: `${publicUrl}/console#token=${token}`, token, expiresAt: expiry * SECOND, userErrors };
}

/** Null if this is no valid portal token. */
export async function callerOfPortalToken(
  { directory: { view }, vault, clock }: Store,
  token: string,
): Promise<Caller | null> {
  const options = { algorithms: ['HS256'], audience: AUDIENCE, currentDate: new Date(clock()) };
  for (const key of vault.derivedKeys(AUDIENCE)) {
    const claims = await jwtVerify<PortalClaims>(token, key, options).then(
      ({ payload }) => payload,
      (error: unknown) => {
        if (error instanceof errors.JWTExpired)
          throw new Fault('UNAUTHENTICATED', 'This portal link has expired. Ask for a new one.');
      },
    );
    if (!claims) continue;
    const { sub: integrationId, jti: keyId, readOnly, mintedBy } = claims;
    const minter =
      view.keys.get(mintedBy ?? '') ?? [...view.certificates.values()].find(({ id }) => id === mintedBy);
    const isGood = view.activeIntegration(integrationId) && (mintedBy === null || minter?.revokedAt === null);
    return isGood ? { kind: 'INTEGRATION', integrationId, keyId, via: 'PORTAL', readOnly } : null;
  }
  return null;
}
