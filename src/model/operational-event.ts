/** The built-in tenant in which the gateway's own events happen. */
export const OPERATIONS_TENANT = '_hookwell';

export type OperationalEvent =
  | {
      type: 'hookwell.subscription.auto_disabled';
      data: { integrationId: string; webhookSubscriptionId: string; reason: string };
    }
  | {
      type: 'hookwell.failed_store.nearly_full';
      data: { integrationId: string; count: number; capacity: number };
    }
  | { type: 'hookwell.resync.required'; data: { integrationId: string; tenant: string } }
  | {
      type: 'hookwell.loop.detected';
      data: {
        tenant: string;
        entity: { type: string; id: string };
        integrations: { id: string; name: string }[];
      };
    };

export const OPERATIONAL_EVENT_TYPES: readonly OperationalEvent['type'][] = [
  'hookwell.subscription.auto_disabled',
  'hookwell.failed_store.nearly_full',
  'hookwell.resync.required',
  'hookwell.loop.detected',
];
