import type { Clock } from '../model/clock.js';
import type { GatewayKey } from '../profiles/profile.js';
import type { DestinationGuard } from './destination-guard.js';

export interface SenderDependencies {
  guard: DestinationGuard;
  clock: Clock;
  publicUrl: () => string;
  signingKey: () => Promise<GatewayKey>;
  /** A link to the producer's own API, with `{tenant}`, `{type}` and `{id}`. Null: link to the gateway. */
  linkTemplate: (entityType: string, apiVersion: string) => string | null;
}
