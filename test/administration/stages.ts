import type { TestGateway } from '../support/gateway.js';
import { type SceneOptions, setScene } from '../support/scene.js';

const DIFFERENCE = `targetIntegration { id } tenants addedEventTypes addedEntityTypes
  subscriptions { sourceId targetId url changes { field from to } }`;
const APPROVAL = 'promotion { status } integration { id stage } apiKey subscriptions { id sourceId secret }';

/** An integration in development, and a tenant in staging. */
export async function setStages(gateway: TestGateway, options: SceneOptions = {}) {
  const { admin } = gateway;
  const development = await setScene(gateway, { stage: 'DEVELOPMENT', ...options });
  const stagingTenant = `${development.tenant}-staging`;
  await admin.must('tenantCreate', { input: { code: stagingTenant, stage: 'STAGING' } });

  const request = (...subscriptions: object[]) =>
    development.client.call('promotionRequest', { input: { subscriptions } }, 'promotion { id }');
  const approve = (id: string, tenants: string[] | null = [stagingTenant]) =>
    admin.call('promotionApprove', { id, tenants }, APPROVAL);

  return {
    development,
    stagingTenant,
    request,
    approve,
    async promote(...subscriptions: object[]) {
      const approval = await approve((await request(...subscriptions)).promotion.id);
      return { ...approval, staging: gateway.as(approval.apiKey) };
    },
    /** Of the pending promotion, as the admin sees it. */
    async difference() {
      const filter = { integrationId: development.integrationId, status: 'PENDING' };
      return (await admin.call('promotions', filter, `nodes { difference { ${DIFFERENCE} } }`)).nodes[0]
        .difference;
    },
    publishInStaging: (event: object = {}) => development.publish({ tenant: stagingTenant, ...event }),
  };
}
