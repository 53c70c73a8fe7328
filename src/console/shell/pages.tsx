import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { AuditPage } from '../admin/audit-page.js';
import { CataloguePage } from '../admin/catalogue-page.js';
import { IntegrationPage } from '../admin/integration-page.js';
import { IntegrationsPage } from '../admin/integrations-page.js';
import { KeysPage } from '../admin/keys-page.js';
import { PromotionsPage } from '../admin/promotions-page.js';
import { TenantsPage } from '../admin/tenants-page.js';
import { DeliveriesPage } from '../deliveries/deliveries-page.js';
import { DeliveryPage } from '../deliveries/delivery-page.js';
import { OverviewPage } from '../overview/overview-page.js';
import { EntitiesPage } from '../recovery/entities-page.js';
import { RecoveryPage } from '../recovery/recovery-page.js';
import { EditSubscriptionPage } from '../subscriptions/edit-subscription-page.js';
import { NewSubscriptionPage } from '../subscriptions/new-subscription-page.js';
import { SubscriptionPage } from '../subscriptions/subscription-page.js';
import { SubscriptionsPage } from '../subscriptions/subscriptions-page.js';
import { NotFound } from './not-found.js';
import { useScope } from './viewer.js';

export function Pages(): ReactNode {
  const { isAdmin, mayChange, integrationId } = useScope();
  // The key drops every draft and selection when an admin turns to another integration.
  return (
    <Routes key={integrationId}>
      <Route index element={<OverviewPage />} />
      <Route path="subscriptions" element={<SubscriptionsPage />} />
      {mayChange && <Route path="subscriptions/new" element={<NewSubscriptionPage />} />}
      <Route path="subscriptions/:id" element={<SubscriptionPage />} />
      {mayChange && <Route path="subscriptions/:id/edit" element={<EditSubscriptionPage />} />}
      <Route path="deliveries" element={<DeliveriesPage />} />
      <Route path="deliveries/:id" element={<DeliveryPage />} />
      <Route path="recovery" element={<RecoveryPage />} />
      <Route path="entities" element={<EntitiesPage />} />
      <Route path="catalogue" element={<CataloguePage />} />
      {isAdmin && (
        <>
          <Route path="tenants" element={<TenantsPage />} />
          <Route path="integrations" element={<IntegrationsPage />} />
          <Route path="integrations/:id" element={<IntegrationPage />} />
          <Route path="keys" element={<KeysPage />} />
          <Route path="promotions" element={<PromotionsPage />} />
          <Route path="audit" element={<AuditPage />} />
        </>
      )}
      <Route path="*" element={<NotFound what="page" />} />
    </Routes>
  );
}
