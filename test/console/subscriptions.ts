import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { setScene } from '../support/scene.js';
import { button, field, goTo, inDialog, link, type Open, rows, see } from './browser.js';

export function subscriptionTests(gateway: TestGateway, open: Open) {
  test('from creating a subscription, through a failure, to a redelivery that succeeds', async () => {
    const scene = await setScene(gateway);
    for (const name of ['parcel.sent', 'parcel.lost'])
      await gateway.admin.must('eventTypeSet', { input: { name, group: 'Parcels' } });
    const receiver = await startReceiver(
      (_call, response) => void response.writeHead(503).end('Closed today'),
    );
    const page = await open(scene.apiKey);

    await link(page, 'Create a subscription').click();
    await field(page, 'URL').fill('not a URL');
    await field(page, 'Name').fill('Tracking');
    await page.getByRole('group', { name: 'Parcels' }).getByLabel('parcel.sent').check();
    await button(page, 'Add header').click();
    await field(page.getByRole('group', { name: 'header 1' }), 'Name').fill('X-Token');
    await field(page, 'Value').fill('open-sesame');
    await page.getByText('Advanced').click();
    await field(page, 'Waits before retries').fill('none');
    await button(page, 'Create subscription').click();
    await see(field(page, 'URL')).toBeFocused();
    await see(field(page, 'URL')).toHaveAccessibleDescription(/URL/);
    await field(page, 'URL').fill(receiver.url);
    await page.keyboard.press('Enter');

    await see(page.getByRole('alert')).toContainText(/Test call failed: HTTP 503.*Closed today/);
    await see(field(page, 'Verification in Node.js')).toContainText('standardwebhooks');
    // The confirmation shows only for a moment, which a stalled browser can miss.
    await see(async () => {
      await button(page, 'Copy Signing secret').click();
      await see(button(page, 'Copied Signing secret')).toBeVisible({ timeout: 2000 });
    }).toPass();
    const secret = await page.evaluate(() => navigator.clipboard.readText());

    const [eventId] = await scene.publish(
      { type: 'parcel.sent', data: { weight: 3 } },
      { type: 'parcel.lost' },
    );
    await see(rows(page, 'Deliveries')).toHaveText([/parcel.sent.*Failed.*503/]);
    await link(page, 'parcel.sent').click();
    await see(field(page, 'Timeline')).toContainText(/In the failed store.*Attempt 1 failed.*Closed today/);
    await see(field(page, 'Headers')).toContainText(/X-Token: •+/);
    await see(field(page, 'Body')).toContainText('"weight": 3');

    receiver.answer = 200;
    await button(page, 'Redeliver').click();
    await see(field(page, 'Timeline')).toContainText(/Attempt 2 succeeded.*Attempt 1 failed/);
    const { text, headers } = receiver.calls.at(-1)!;
    expect(new Webhook(secret).verify(text, headers)).toMatchObject({ data: { weight: 3 } });
    expect(headers).toMatchObject({ 'webhook-id': eventId, 'x-token': 'open-sesame' });

    await link(page, 'Tracking').click();
    await see(page.getByText('The secret is hidden.')).toBeVisible();
    await button(page, 'Send test').click();
    await see(page.getByText('Test call succeeded: HTTP 200')).toBeVisible();
    await goTo(page, 'Overview');
    await see(page.locator('.figure', { hasText: 'Success rate' })).toContainText('50%1 of 2 attempts');
  });

  test('an edit keeps what it does not touch; rotate, disable, enable and delete', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({
      headers: [{ name: 'X-Token', value: 'kept' }],
      filter: { data: [{ path: 'total', greaterThan: 5 }] },
    });
    const page = await open(scene.apiKey, `subscriptions/${receiver.id}/edit`);
    await field(page, 'Method').selectOption('PUT');
    await field(page, 'Replace the saved headers').check();
    await button(page, 'Save changes').click();
    await see(page.getByText('Give its value again')).toBeVisible();
    await field(page, 'Replace the saved headers').uncheck();
    await button(page, 'Save changes').click();
    await see(page.getByRole('main')).toContainText(/PUT http.*total is above 5/);

    await inDialog(button(page, 'Rotate secret'), 'Rotate');
    const secret = await field(page, 'Signing secret').locator('code').innerText();
    expect(secret).not.toBe(receiver.secret);
    await scene.publish({ data: { total: 6 } });
    const [call] = await receiver.received(1);
    expect(call).toMatchObject({ method: 'PUT', headers: { 'x-token': 'kept' } });
    expect(new Webhook(secret).verify(call.text, call.headers)).toMatchObject({ data: { total: 6 } });

    const status = page.locator('.page-head .badge');
    await inDialog(button(page, 'Disable'), 'Disable');
    await see(status).toHaveText('Disabled');
    await button(page, 'Enable').click();
    await see(status).toHaveText('Active');
    await inDialog(button(page, 'Delete'), 'Delete');
    await see(status).toHaveText('Deleted');
  });

  test('a secret can be revealed only where the profile allows it', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ name: 'Sealed' });
    const { secret } = await scene.subscribe({ name: 'Revealable', profile: 'OFFICERND' });
    const page = await open(scene.apiKey, 'subscriptions');
    await link(page, 'Sealed').click();
    await see(button(page, 'Rotate secret')).toBeVisible();
    await see(button(page, 'Reveal secret')).toHaveCount(0);

    await page.goBack();
    await link(page, 'Revealable').click();
    await button(page, 'Reveal secret').click();
    await see(field(page, 'Signing secret').locator('code')).toHaveText(secret);
    await see(field(page, 'Verification in Node.js')).toContainText('officernd-signature');
  });
}
