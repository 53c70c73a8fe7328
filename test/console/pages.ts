import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { button, expectAccessible, field, goTo, link, loaded, type Open, rows, see } from './browser.js';

const SECTIONS = [
  'Subscriptions',
  'Deliveries',
  'Recovery',
  'Entities',
  'Catalogue',
  'Tenants',
  'Integrations',
  'Keys',
  'Promotions',
  'Audit log',
];

const VIEWS = {
  'light, on a desktop': {},
  'dark, on a phone': { colorScheme: 'dark', viewport: { width: 375, height: 700 } },
} as const;

export function pageTests(gateway: TestGateway, open: Open) {
  test('any path is served under a policy that allows nothing inline or from elsewhere', async () => {
    const response = await fetch(`${gateway.url}/console/deliveries/some-id`);
    expect(await response.text()).toContain('<div id="console">');
    const policy = response.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self'");
    expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
    expect((await fetch(`${gateway.url}/console/assets/missing.js`)).status).toBe(404);
  });

  // First of the file's tests with a browser, because the others fill the gateway.
  test('on a new gateway, every page teaches the next step', async () => {
    const page = await open(null);
    await loaded(page, 'Sign in');
    await expectAccessible(page);
    await page.goto(`./#token=${gateway.admin.key}`);
    await see(link(page, 'Start with a tenant')).toBeVisible();
    await expectAccessible(page);
    for (const name of SECTIONS) {
      await goTo(page, name);
      await see(page.locator('.empty p').first()).toBeVisible();
    }
  });

  test.each(Object.entries(VIEWS))('no filled page has a serious axe violation: %s', async (_name, view) => {
    const scene = await fill(gateway);
    const page = await open(gateway.admin.key, `?integration=${scene.integrationId}`, view);
    const check = async (heading: string) => {
      await loaded(page, heading);
      await expectAccessible(page);
    };
    await see(page.getByRole('slider')).toHaveCount(2);
    await check('Overview');
    for (const name of SECTIONS) {
      await goTo(page, name);
      await expectAccessible(page);
    }

    await goTo(page, 'Integrations');
    await link(page, `Receiver of ${scene.tenant}`).click();
    await check(`Receiver of ${scene.tenant}`);
    await button(page, 'Add grant').click();
    await button(page, 'Save').click();
    await see(field(page, 'Tenant')).toHaveAttribute('aria-invalid', 'true');
    await expectAccessible(page);
    await button(page, 'Cancel').click();

    await goTo(page, 'Deliveries');
    await rows(page, 'Newest first').filter({ hasText: 'Retrying' }).getByRole('link').click();
    await check('invoice.updated');
    await link(page, 'Busy').click();
    await check('Busy');
    await link(page, 'Edit').click();
    await page.getByText('Advanced').click();
    await field(page, 'OAuth').selectOption('OAUTH2');
    await check('Edit subscription');
  });
}

/** Something for every page, and a delivery of each colour. */
async function fill(gateway: TestGateway) {
  const scene = await setScene(gateway, { stage: 'DEVELOPMENT' });
  await gateway.admin.must('eventTypeSet', {
    input: { name: 'invoice.updated', description: 'It changed.' },
  });
  await gateway.admin.must('entityTypeSet', { input: { name: 'invoice' } });
  const { id, url } = await scene.subscribe({ name: 'Well' });
  await scene.subscribe({ name: 'Gone' }, 410);
  await scene.subscribe({ name: 'Busy', retryDelaysSeconds: [3600] }, (_call, response) => {
    response.writeHead(503).end('Try later');
  });
  await scene.publish(invoiceEvent(1));
  const subscriptions = [{ webhookSubscriptionId: id, url: `${url}/staging` }];
  await scene.client.must('promotionRequest', { input: { subscriptions } });
  await eventually(async () => {
    const { total } = await scene.client.call('deliveryStatistics', {}, 'total { succeeded failedAttempts }');
    expect(total).toEqual({ succeeded: 1, failedAttempts: 2 });
  });
  return scene;
}
