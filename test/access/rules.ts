import { randomUUID } from 'node:crypto';
import { OWNED, type World } from './world.js';

export interface Rule {
  /** The kinds of key that the field is for. */
  for: 'admin' | 'publishers' | 'integrations' | 'any key';
  /** Arguments that aim at what the owner has. */
  args?: (world: World) => object | Promise<object>;
  /** What other integrations get: a code, or SERVED for an answer with nothing of the owner's in it. */
  others?: string;
  /** What the neighbour gets, where its grant on the tenant makes a difference. */
  neighbour?: string;
  /** For a mutation that the audit log leaves out. */
  unaudited?: true;
}

const admin = (args?: Rule['args']): Rule => ({ for: 'admin', args });
const integrations = (others: string, args: Rule['args'], more?: Partial<Rule>): Rule => ({
  for: 'integrations',
  others,
  args,
  ...more,
});
const named = ({ integrationId }: World) => ({ integrationId });
const spareSubscription = async (world: World) => ({ id: await world.newSubscription() });
const spareTenant = async (world: World) => ({ code: await world.newName('tenantCreate', 'code') });

export const QUERIES: Record<string, Rule> = {
  apiKeys: admin(),
  auditLog: admin(),
  gateway: admin(),
  integrations: admin(),
  signingKeys: admin(),
  tenant: admin(({ tenant }) => ({ code: tenant })),
  tenants: admin(),

  viewer: { for: 'any key' },
  eventTypes: { for: 'any key' },
  entityTypes: { for: 'any key' },

  deliveries: integrations('SERVED', ({ subscriptionId }) => ({
    filter: { webhookSubscriptionId: subscriptionId },
  })),
  delivery: integrations('SERVED', ({ deliveryId }) => ({ id: deliveryId })),
  deliveryStatistics: integrations('BAD_USER_INPUT', ({ subscriptionId }) => ({
    webhookSubscriptionId: subscriptionId,
  })),
  entities: integrations('FORBIDDEN', ({ tenant }) => ({ tenant, type: 'invoice', ids: [OWNED] })),
  event: integrations('SERVED', ({ eventId }) => ({ id: eventId })),
  failedStore: integrations('FORBIDDEN', named),
  integration: integrations('SERVED', ({ integrationId }) => ({ id: integrationId })),
  promotions: integrations('FORBIDDEN', named),
  resync: integrations('FORBIDDEN', ({ tenant }) => ({ tenant }), { neighbour: 'SERVED' }),
  resyncBuckets: integrations(
    'FORBIDDEN',
    ({ tenant }) => ({ tenant, type: 'invoice', bucketCount: 1, buckets: [0] }),
    { neighbour: 'SERVED' },
  ),
  resyncDigest: integrations('FORBIDDEN', ({ tenant }) => ({ tenant, entityTypes: ['invoice'] })),
  webhookSubscription: integrations('SERVED', ({ subscriptionId }) => ({ id: subscriptionId })),
  webhookSubscriptions: integrations('FORBIDDEN', named),
};

export const MUTATIONS: Record<string, Rule> = {
  apiKeyCreate: admin(() => ({ input: { kind: 'PUBLISHER' } })),
  apiKeyRevoke: admin(async (world) => ({ id: await world.newKeyId() })),
  apiKeyUpdate: admin(async (world) => ({ id: await world.newKeyId(), input: { name: 'Renamed' } })),
  clientCertificateRegister: admin((world) => ({ ...named(world), certificate: world.newCertificate() })),
  clientCertificateRevoke: admin(async (world) => {
    const args = { ...named(world), certificate: world.newCertificate() };
    return (await world.admin.must('clientCertificateRegister', args, 'clientCertificate { id }'))
      .clientCertificate;
  }),
  entityTypeDelete: admin(async (world) => ({ name: await world.newName('entityTypeSet') })),
  entityTypeSet: admin(() => ({
    input: { name: 'order', linkTemplates: [{ apiVersion: 'v1', template: 'https://shop.test/{id}' }] },
  })),
  eventTypeDelete: admin(async (world) => ({ name: await world.newName('eventTypeSet') })),
  eventTypeSet: admin(() => ({ input: { name: 'order.created' } })),
  grantRevoke: admin(async (world) => {
    const { integrationId, tenant } = await world.newScene();
    return { integrationId, tenant };
  }),
  grantSet: admin(({ integrationId, tenant }) => ({
    integrationId,
    input: { tenant, eventTypes: ['*'], entityTypes: ['*'] },
  })),
  integrationCreate: admin(({ productionTenant: tenant }) => ({
    input: { name: 'New', grants: [{ tenant, eventTypes: ['*'], entityTypes: ['*'] }] },
  })),
  integrationRevoke: admin(async (world) => ({ id: (await world.newScene()).integrationId })),
  integrationUpdate: admin(({ integrationId }) => ({ id: integrationId, input: { name: OWNED } })),
  promotionApprove: admin(async (world) => ({
    id: await world.withPromotion(),
    tenants: [world.productionTenant],
  })),
  promotionReject: admin(async (world) => ({ id: await world.withPromotion() })),
  secretsReencrypt: admin(),
  signingKeyRotate: admin(),
  tenantCreate: admin(() => ({ input: { code: randomUUID() } })),
  tenantRestore: admin(async (world) => {
    const args = await spareTenant(world);
    await world.admin.must('tenantRevoke', args);
    return args;
  }),
  tenantRevoke: admin(spareTenant),
  tenantUpdate: admin(({ tenant }) => ({ code: tenant, input: { name: 'Renamed' } })),

  entitiesImport: {
    for: 'publishers',
    args: ({ tenant }) => ({ entities: [{ tenant, type: 'invoice', id: 'imported', data: {} }] }),
    unaudited: true,
  },
  publish: {
    for: 'publishers',
    args: ({ tenant }) => ({ events: [{ tenant, type: 'note.taken' }] }),
    unaudited: true,
  },

  portalLinkCreate: integrations('FORBIDDEN', (world) => ({ input: named(world) })),
  promotionRequest: integrations('FORBIDDEN', async (world) => {
    await world.withoutPromotion();
    const subscriptions = [{ webhookSubscriptionId: world.subscriptionId, url: world.url }];
    return { input: { ...named(world), note: OWNED, subscriptions } };
  }),
  redeliver: integrations('NOT_FOUND', ({ subscriptionId }) => ({
    input: { webhookSubscriptionId: subscriptionId },
  })),
  // It is recorded only when it clears a loss.
  resyncAcknowledge: integrations(
    'FORBIDDEN',
    ({ integrationId, tenant, cursor }) => ({ integrationId, tenant, cursor }),
    { unaudited: true },
  ),
  webhookSubscriptionCreate: integrations('FORBIDDEN', (world) => ({
    input: { ...named(world), url: world.url, eventTypes: ['*'] },
  })),
  webhookSubscriptionDelete: integrations('NOT_FOUND', spareSubscription),
  webhookSubscriptionDisable: integrations('NOT_FOUND', spareSubscription),
  webhookSubscriptionEnable: integrations('NOT_FOUND', async (world) => {
    const args = await spareSubscription(world);
    await world.admin.must('webhookSubscriptionDisable', args);
    return args;
  }),
  webhookSubscriptionRevealSecret: integrations('NOT_FOUND', async (world) => ({
    id: await world.newSubscription('OFFICERND'),
  })),
  webhookSubscriptionRotateSecret: integrations('NOT_FOUND', spareSubscription),
  webhookSubscriptionTest: integrations('NOT_FOUND', spareSubscription, { unaudited: true }),
  webhookSubscriptionUpdate: integrations('NOT_FOUND', async (world) => ({
    ...(await spareSubscription(world)),
    input: { description: 'Changed' },
  })),
};

export const SUBSCRIPTIONS: Record<string, Rule> = {
  deliveryChanged: integrations('FORBIDDEN', (world) => ({ filter: named(world) })),
};

/** What each caller must get, in an order that has those who are refused first. */
export function outcomesOf(rule: Rule, changes: boolean): Record<keyof World['keys'], string> {
  const isFor = (audience: Rule['for']) => rule.for === audience || rule.for === 'any key';
  const ifFor = (audience: Rule['for'], outcome = 'SERVED') => (isFor(audience) ? outcome : 'FORBIDDEN');
  return {
    nobody: 'UNAUTHENTICATED',
    revoked: 'UNAUTHENTICATED',
    foreignPublisher: ifFor('publishers', changes ? 'NOT_GRANTED' : 'SERVED'),
    neighbour: ifFor('integrations', rule.neighbour ?? rule.others),
    stranger: ifFor('integrations', rule.others),
    readOnlyLink: changes ? 'FORBIDDEN' : ifFor('integrations'),
    publisher: ifFor('publishers'),
    owner: ifFor('integrations'),
    admin: 'SERVED',
  };
}
