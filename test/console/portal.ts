import { expect, test } from '@jest/globals';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { button, field, goTo, inDialog, link, loaded, type Open, rows, see, takeSecret } from './browser.js';

export function portalTests(gateway: TestGateway, open: Open, clock: ReturnType<typeof movableClock>) {
  test('a portal link sees no other integration, not even one on the same tenant', async () => {
    const own = await setScene(gateway);
    const other = await setScene(gateway, { tenant: own.tenant });
    await gateway.admin.must('integrationUpdate', { id: other.integrationId, input: { name: 'Neighbour' } });
    await own.subscribe({ name: 'Ours', retryDelaysSeconds: [] }, 500);
    const theirs = await other.subscribe({ name: 'Neighbour', retryDelaysSeconds: [] }, 500);
    await own.publish({});
    const [[theirDelivery]] = await Promise.all([other.settled('FAILED', 1), own.settled('FAILED', 1)]);

    const admin = await open(gateway.admin.key, `integrations/${own.integrationId}`);
    await inDialog(button(admin, 'Portal link'), 'Create link');
    const url = await takeSecret(admin, 'Link');
    const page = await open(null);
    const answers: Promise<string>[] = [];
    page.on('response', (response) => {
      // The browser drops the body of an answer that arrives as the page is left.
      if (response.url().endsWith('/graphql')) answers.push(response.text().catch(() => ''));
    });
    await page.goto(url);
    await loaded(page, 'Overview');
    expect(page.url()).not.toContain('token');
    await see(page.getByRole('navigation')).not.toContainText(/Integrations|Keys|Audit|RabbitMQ/);

    for (const [name, table] of [
      ['Subscriptions', 'Subscriptions'],
      ['Deliveries', 'Newest first'],
      ['Recovery', 'Failed deliveries'],
    ]) {
      await goTo(page, name);
      await see(rows(page, table)).toHaveText([/Ours/]);
    }
    await page.goto(`subscriptions?integration=${other.integrationId}`);
    await see(rows(page, 'Subscriptions')).toHaveText([/Ours/]);
    for (const path of [`subscriptions/${theirs.id}`, `deliveries/${theirDelivery.id}`, 'integrations']) {
      await page.goto(path);
      await loaded(page, 'Not found');
    }
    const received = (await Promise.all(answers)).join();
    expect(received).toContain('Ours');
    expect(received).not.toMatch(new RegExp(`Neighbour|${other.integrationId}|${theirs.id}`));
  });

  test('a read-only link offers no change, and says so when it has expired', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ name: 'Ours', retryDelaysSeconds: [] }, 500);
    await scene.publish({});
    await scene.settled('FAILED', 1);
    const input = { readOnly: true, expiresInSeconds: 120 };
    const { token } = await scene.client.must('portalLinkCreate', { input }, 'token');

    const page = await open(token, 'recovery');
    const controls = page.getByRole('main').locator('button, input, .button');
    await see(rows(page, 'Failed deliveries')).toHaveCount(1);
    await see(controls).toHaveText(['Pause']);
    await link(page, 'invoice.updated').click();
    await see(controls).toHaveText([/^Copy/, /^Copy/]);
    await link(page, 'Ours').click();
    await see(controls).toHaveText([/^Copy/, 'Pause']);

    clock.advance(122_000);
    await page.reload();
    await loaded(page, 'Sign in');
    await see(page.getByText('This portal link has expired.')).toBeVisible();
  });

  test('by keyboard alone: a wrong key is refused beside the field, and the right one signs in', async () => {
    const page = await open(null, 'tenants');
    await loaded(page, 'Sign in');
    await page.keyboard.press('Tab');
    await page.keyboard.type('wrong\n');
    await see(field(page, 'API key')).toHaveAttribute('aria-invalid', 'true');
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText(gateway.admin.key!);
    await page.keyboard.press('Enter');
    await loaded(page, 'Tenants');

    await button(page, 'Skip to content').press('Enter');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await see(field(page, 'Code')).toBeFocused();
    await page.keyboard.press('Escape');
    await see(button(page, 'New tenant')).toBeFocused();

    await button(page, 'Sign out').press('Enter');
    await page.reload();
    await loaded(page, 'Sign in');
  });
}
