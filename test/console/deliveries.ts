import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { button, field, goTo, inDialog, link, type Open, rows, see } from './browser.js';

const MARKUP = '<img src=x class=injected><script class=injected>document.title=1</script>';

export function deliveryTests(gateway: TestGateway, open: Open) {
  test('markup in a name, a payload or an answer stays text', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ name: MARKUP, retryDelaysSeconds: [3600] }, (_call, response) => {
      response.writeHead(500, { 'content-type': 'text/html' }).end(MARKUP);
    });
    await scene.publish(invoiceEvent(1, 'UPDATE', { note: MARKUP }));
    const [{ id }] = await scene.settled('RETRYING', 1);

    const page = await open(scene.apiKey, `deliveries/${id}`);
    await see(field(page, 'Answer')).toHaveText(MARKUP);
    await see(field(page, 'Body')).toContainText(MARKUP);
    await see(field(page, 'Timeline')).toContainText(/Next retry.*Due in (59 min|1 h)/);
    await see(page.locator('.injected')).toHaveCount(0);
    await link(page, MARKUP).click();
    await see(page.getByRole('heading', { level: 1 })).toHaveText(MARKUP);
    await see(page.locator('.injected')).toHaveCount(0);
    await goTo(page, 'Entities');
    await button(page, '1').click();
    await see(page.getByRole('dialog')).toContainText(MARKUP);
    await see(page.locator('.injected')).toHaveCount(0);
  });

  test('a number in a payload keeps its digits', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    await gateway.admin.post(`{
      "query": "mutation ($events: [EventInput!]!) { publish(events: $events) { events { id } } }",
      "variables": { "events": [{ "tenant": "${scene.tenant}", "type": "a.b", "data": [12345678901234567891] }] }
    }`);
    const [{ id }] = await scene.settled('SUCCEEDED', 1);
    await see(field(await open(scene.apiKey, `deliveries/${id}`), 'Body')).toContainText(
      '12345678901234567891',
    );
  });

  test('filters live in the address, and the list follows new deliveries', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ retryDelaysSeconds: [] }, ({ json }) => json.data.status);
    const event = (type: string, status: number) => ({ type, data: { status } });
    await scene.publish(event('a.one', 200), event('a.one', 500), event('a.two', 500));
    const page = await open(scene.apiKey, 'deliveries');
    const list = rows(page, 'Newest first');
    await see(list).toHaveCount(3);

    await field(page, 'Status').selectOption('Failed');
    await field(page, 'Event type').fill('a.one');
    await page.keyboard.press('Enter');
    await see(page).toHaveURL(/\/console\/deliveries\?status=FAILED&type=a.one$/);
    await page.reload();
    await see(list).toHaveText([/a.one.*Failed/]);
    await see(field(page, 'Event type')).toHaveValue('a.one');

    // The first may come with the read that follows a new connection. The second needs the socket.
    for (const count of [2, 3]) {
      await scene.publish(event('a.one', 500));
      await see(list).toHaveCount(count);
    }
    await link(page, 'Clear filters').click();
    await see(list).toHaveCount(5);
  });

  test('a selection, and then all, are redelivered with their outcome shown', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [] }, 500);
    await scene.publish(...times(5, (index) => ({ type: `job.n${index}` })));
    await scene.settled('FAILED', 5);
    const page = await open(scene.apiKey, 'recovery');

    receiver.answer = ({ json }) => (json.type === 'job.n0' ? 200 : 500);
    await field(page, 'Select job.n0').check();
    await field(page, 'Select job.n1').check();
    await button(page, 'Redeliver 2 selected').click();
    await see(page.getByText('1 succeeded, 1 failed again.')).toBeVisible();
    await see(rows(page, 'Failed deliveries')).toHaveCount(4);

    let release: (status: number) => void;
    const held = new Promise<number>((resolve) => (release = resolve));
    receiver.answer = () => held;
    await inDialog(button(page, 'Redeliver all'), 'Redeliver');
    await see(page.getByRole('progressbar', { name: 'Redelivery' })).toHaveAttribute('max', '4');
    release!(200);
    await see(page.getByText('Sent 4 deliveries again')).toBeVisible();
    await see(page.getByText('Nothing to recover')).toBeVisible();
    expect(await scene.deliveries({ status: ['SUCCEEDED'] })).toHaveLength(5);
  });

  test('the overview says what to do about an auto-disabled subscription and a required resync', async () => {
    const scene = await setScene(gateway);
    const gone = await scene.subscribe({ name: 'Gone' }, 410);
    const { id } = await scene.subscribe();
    await scene.client.must('webhookSubscriptionDisable', { id });
    await scene.publish(invoiceEvent(1));
    await eventually(async () => {
      const { status } = await scene.client.call('webhookSubscription', { id: gone.id }, 'status');
      expect(status).toBe('AUTO_DISABLED');
    });

    const page = await open(scene.apiKey);
    await see(page.getByRole('alert')).toContainText(/Gone was disabled automatically.*Mend the receiver/);
    await see(page.getByRole('main')).toContainText(/needs a resync.*resyncAcknowledge/);
    await see(page.locator('.figure', { hasText: 'In the failed store' })).toContainText(
      /1<1% of 1,000,000Oldest expires in (23 h|1 d)/,
    );
    await link(page, 'Browse entities').click();
    await see(rows(page, 'Entities')).toHaveText([/^1invoice/]);
  });
}
