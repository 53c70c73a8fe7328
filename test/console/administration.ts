import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { button, field, goTo, inDialog, link, type Open, rows, see, takeSecret } from './browser.js';

export function administrationTests(gateway: TestGateway, open: Open) {
  test('an admin makes a tenant, an integration, a grant, an event type and a key, and all is audited', async () => {
    const page = await open(gateway.admin.key, 'tenants');
    await inDialog(button(page, 'New tenant'), 'Create', { Code: 'no spaces' });
    await see(field(page, 'Code')).toHaveAttribute('aria-invalid', 'true');
    await field(page, 'Code').fill('acme');
    await button(page, 'Create').click();
    await see(rows(page, 'Tenants').filter({ hasText: 'acme' })).toContainText('Active');

    await goTo(page, 'Integrations');
    await inDialog(button(page, 'New integration'), 'Create', { Name: 'Ledger' });
    const ledger = gateway.as(await takeSecret(page, 'API key'));
    await button(page, 'Add grant').click();
    await field(page, 'Tenant').selectOption('acme');
    await field(page, 'Event types').fill('bill.*');
    await field(page, 'Expires').pressSequentially('12');
    await button(page, 'Save').click();
    await see(field(page, 'Expires')).toHaveAccessibleDescription(/incomplete/);
    await page.keyboard.press('Backspace');
    await button(page, 'Save').click();
    await see(rows(page, 'Grants')).toHaveText([/acme.*bill\.\*/]);
    expect(await ledger.call('viewer', {}, 'integration { name grants { tenant eventTypes } }')).toEqual({
      integration: { name: 'Ledger', grants: [{ tenant: 'acme', eventTypes: ['bill.*'] }] },
    });

    await link(page.getByRole('main'), 'Subscriptions').click();
    await link(page, 'New subscription').click();
    await see(field(page, 'Integration').locator(':checked')).toHaveText('Ledger');
    await field(page, 'Showing').selectOption('All integrations');

    await goTo(page, 'Catalogue');
    await inDialog(button(page, 'Add event type'), 'Save', {
      Name: 'bill.paid',
      Schema: '{"type":"object"}',
    });
    await see(button(page, 'bill.paid')).toBeVisible();

    await goTo(page, 'Keys');
    await inDialog(button(page, 'New key'), 'Create', { Name: 'Billing', Tenants: 'acme' });
    const publisher = gateway.as(await takeSecret(page, 'API key'));
    const publish = (data: unknown) =>
      publisher.must('publish', { events: [{ tenant: 'acme', type: 'bill.paid', data }] });
    await publish({});
    await expect(publish('no object')).rejects.toThrow('must be object');
    const key = rows(page, 'Keys').filter({ hasText: 'Billing' });
    await inDialog(button(key, 'Revoke'), 'Revoke');
    await see(key).toContainText('Revoked');
    await expect(publish({})).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });

    await goTo(page, 'Audit log');
    await see(rows(page, 'Audit log')).toContainText(['apiKeyRevoke', 'grantSet', 'tenantCreate']);
    await see(link(page, 'Playground')).toHaveAttribute('href', '/graphql');
    await see(link(page, 'RabbitMQ')).toHaveAttribute('href', /^http:\/\/127.0.0.1:15672/);
  });

  test('an admin sees what a promotion changes, approves it, and gets the new key', async () => {
    const scene = await setScene(gateway, { stage: 'DEVELOPMENT' });
    await gateway.admin.must('tenantCreate', { input: { code: 'staged', stage: 'STAGING' } });
    const { id, url } = await scene.subscribe({ name: 'Contacts' });
    const subscriptions = [{ webhookSubscriptionId: id, url: `${url}/staging` }];
    await scene.client.must('promotionRequest', { input: { subscriptions } });

    const page = await open(gateway.admin.key, `promotions?integration=${scene.integrationId}`);
    await see(page.getByRole('main')).toContainText(`Creates Contacts ${url}/staging`);
    await inDialog(button(page, 'Approve'), 'Approve', { Tenants: 'staged' });
    const staging = gateway.as(await takeSecret(page, 'API key'));
    await see(rows(page, 'Promotions')).toHaveText([/Approved/]);
    expect(await staging.call('viewer', {}, 'integration { stage }')).toEqual({
      integration: { stage: 'STAGING' },
    });
  });
}
