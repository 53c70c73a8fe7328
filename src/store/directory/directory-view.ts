import {
  type ApiKey,
  type Caller,
  type ClientCertificate,
  integrationScope,
  type Grant,
  grantCovers,
  type Integration,
  isInForce,
  type Tenant,
} from '../../model/access.js';
import type { EntityType, EventType } from '../../model/catalogue.js';
import { type Halt, State } from '../../model/delivery.js';
import type { EventScope } from '../../model/event.js';
import type { SigningKey } from '../../model/signing-key.js';
import type { Subscription } from '../../model/subscription.js';
import { type FieldPath, type Outcome, quote, refuse } from '../../model/user-error.js';

export interface DirectoryChanges {
  tenants: Tenant[];
  integrations: Integration[];
  grants: Grant[];
  keys: ApiKey[];
  subscriptions: Subscription[];
  certificates: ClientCertificate[];
  signingKeys: SigningKey[];
  eventTypes: EventType[];
  entityTypes: EntityType[];
}

export const HALTS: Record<Exclude<Subscription['status'], 'ACTIVE'> | 'NOT_GRANTED', Halt> = {
  DELETED: { state: State.CANCELLED, reason: 'The subscription was deleted.' },
  NOT_GRANTED: { state: State.CANCELLED, reason: 'The grant for this event was revoked or has expired.' },
  DISABLED: { state: State.FAILED, reason: 'The subscription was disabled. Enable it, then redeliver.' },
  AUTO_DISABLED: {
    state: State.FAILED,
    reason: 'The subscription was disabled automatically. Mend the receiver, enable it, then redeliver.',
  },
};

function setWithin<Value>(
  outer: Map<string, Map<string, Value>>,
  group: string,
  key: string,
  value: Value,
): void {
  outer.set(group, (outer.get(group) ?? new Map<string, Value>()).set(key, value));
}

function register<Entry extends EventType | EntityType>(catalogue: Map<string, Entry>, entry: Entry): void {
  if (entry.removedAt === null) catalogue.set(entry.name, entry);
  else catalogue.delete(entry.name);
}

/** The configuration as of one revision. What was revoked or deleted stays, except in the catalogue. */
export class DirectoryView {
  revision = -1;
  readonly tenants = new Map<string, Tenant>();
  readonly integrations = new Map<string, Integration>();
  readonly keys = new Map<string, ApiKey>();
  readonly keysByHash = new Map<string, ApiKey>();
  readonly subscriptions = new Map<string, Subscription>();
  /** By fingerprint. */
  readonly certificates = new Map<string, ClientCertificate>();
  readonly signingKeys = new Map<string, SigningKey>();
  readonly eventTypes = new Map<string, EventType>();
  readonly entityTypes = new Map<string, EntityType>();
  private readonly grantsByIntegration = new Map<string, Map<string, Grant>>();
  private readonly grantsByTenant = new Map<string, Map<string, Grant>>();
  private readonly subscriptionsByIntegration = new Map<string, Map<string, Subscription>>();

  apply(revision: number, changes: DirectoryChanges): void {
    if (revision <= this.revision) return;
    this.revision = revision;
    for (const tenant of changes.tenants) this.tenants.set(tenant.code, tenant);
    for (const integration of changes.integrations) this.integrations.set(integration.id, integration);
    for (const grant of changes.grants) {
      setWithin(this.grantsByIntegration, grant.integrationId, grant.tenant, grant);
      setWithin(this.grantsByTenant, grant.tenant, grant.integrationId, grant);
    }
    for (const key of changes.keys) {
      this.keys.set(key.id, key);
      this.keysByHash.set(key.hash, key);
    }
    for (const subscription of changes.subscriptions) {
      this.subscriptions.set(subscription.id, subscription);
      setWithin(this.subscriptionsByIntegration, subscription.integrationId, subscription.id, subscription);
    }
    for (const certificate of changes.certificates)
      this.certificates.set(certificate.fingerprint, certificate);
    for (const key of changes.signingKeys) this.signingKeys.set(key.kid, key);
    for (const eventType of changes.eventTypes) register(this.eventTypes, eventType);
    for (const entityType of changes.entityTypes) register(this.entityTypes, entityType);
  }

  activeTenant(code: string): Tenant | undefined {
    const tenant = this.tenants.get(code);
    return tenant?.revokedAt === null ? tenant : undefined;
  }

  activeIntegration(id: string): Integration | undefined {
    const integration = this.integrations.get(id);
    return integration?.revokedAt === null ? integration : undefined;
  }

  /** The integration that a call is for: the caller's own, or the one that an admin names. */
  integrationFor(
    caller: Caller,
    named: string | null | undefined,
    field: FieldPath,
  ): Outcome<{ integration: Integration }> {
    const id = integrationScope(caller, named);
    if (id === null)
      return refuse('INVALID', field, 'An admin key must name the integration. Set `integrationId`.');
    const integration = this.activeIntegration(id);
    if (integration) return { integration, userErrors: [] };
    return refuse(
      'NOT_FOUND',
      field,
      `There is no integration ${quote(id)}, or it was revoked. Check the id.`,
    );
  }

  /** Expired grants too, but not revoked ones. */
  grantsOf(integrationId: string): Grant[] {
    return [...(this.grantsByIntegration.get(integrationId)?.values() ?? [])].filter(isUnrevoked);
  }

  /** Expired grants too, but not revoked ones. */
  grantsOn(tenant: string): Grant[] {
    return [...(this.grantsByTenant.get(tenant)?.values() ?? [])].filter(isUnrevoked);
  }

  grantsInForce(integrationId: string, now: number): Grant[] {
    return this.grantsOf(integrationId).filter((grant) => isInForce(grant, now));
  }

  grantInForce(integrationId: string, tenant: string, now: number): Grant | undefined {
    const grant = this.grantsByIntegration.get(integrationId)?.get(tenant);
    return grant && isInForce(grant, now) ? grant : undefined;
  }

  isGranted(integrationId: string, scope: EventScope, now: number): boolean {
    const grant = this.grantInForce(integrationId, scope.tenant, now);
    return grant !== undefined && grantCovers(grant, scope);
  }

  /** Whether renewing an expired grant would cover this again. */
  awaitsRenewal(integrationId: string, scope: EventScope, now: number): boolean {
    const grant = this.grantsByIntegration.get(integrationId)?.get(scope.tenant);
    return grant !== undefined && isUnrevoked(grant) && !isInForce(grant, now) && grantCovers(grant, scope);
  }

  /** Deleted ones too. */
  subscriptionsOf(integrationId: string): Subscription[] {
    return [...(this.subscriptionsByIntegration.get(integrationId)?.values() ?? [])];
  }

  liveSubscriptionsOf(integrationId: string): Subscription[] {
    return this.subscriptionsOf(integrationId).filter(({ status }) => status !== 'DELETED');
  }

  /** Why this delivery must not be sent now, or null. */
  haltFor(delivery: EventScope & { subscriptionId: string }, now: number): Halt | null {
    const subscription = this.subscriptions.get(delivery.subscriptionId);
    if (!subscription) throw new Error(`Subscription ${delivery.subscriptionId} is newer than this view.`);
    if (subscription.status === 'DELETED') return HALTS.DELETED;
    if (!this.isGranted(subscription.integrationId, delivery, now)) return HALTS.NOT_GRANTED;
    return subscription.status === 'ACTIVE' ? null : HALTS[subscription.status];
  }
}

function isUnrevoked(grant: Grant): boolean {
  return grant.revokedAt === null;
}
