import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { PROFILE_NAMES } from '../../src/model/subscription.js';
import { useGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { runHookwell, startHookwell } from './hookwell-process.js';

const SECRET = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;
const OTHER_SECRET = `whsec_${Buffer.alloc(32, 2).toString('base64')}`;

const gateway = useGateway('embedded');

async function listenTo(flags, subscription = {}) {
  const listen = startHookwell(['listen', '--port', '0', '--url', gateway.url, ...flags]);
  const [url] = await listen.printed(/http:\S+(?=\n)/);
  const scene = await setScene(gateway);
  const input = {
    url,
    name: 'Terminal',
    eventTypes: ['*'],
    sendTest: false,
    retryDelaysSeconds: [],
    secret: SECRET,
    ...subscription,
  };
  await scene.client.must('webhookSubscriptionCreate', { input });
  return { listen, scene };
}

test.each(PROFILE_NAMES)('it verifies and prints a %s webhook', async (profile) => {
  const secret = profile === 'ORTEC' ? undefined : SECRET;
  const { listen, scene } = await listenTo(['--profile', profile, '--secret', SECRET, '--json'], {
    profile,
    secret,
  });

  await scene.publish(invoiceEvent(4711));

  const [line] = await listen.printed(/^.*"body":.*4711.*\n/m);
  expect(JSON.parse(line)).toMatchObject({ verified: true, status: 200 });
  await scene.settled('SUCCEEDED', 1);
  expect((await listen.stop()).code).toBe(0);
});

test('a call with another signature gets 401, and is neither shown nor forwarded', async () => {
  const target = await startReceiver();
  const { listen, scene } = await listenTo(['--secret', OTHER_SECRET, '--forward', target.url]);

  await scene.publish({ data: { note: 'forged' } });

  const [{ attempts }] = await scene.settled('FAILED', 1);
  expect(attempts).toMatchObject([{ responseStatus: 401 }]);
  const { stdout } = await listen.stop();
  expect(stdout).toContain('refused with 401');
  expect(stdout).not.toContain('forged');
  expect(target.calls).toEqual([]);
});

test("a forwarded call still verifies, and the gateway gets the target's answer", async () => {
  const target = await startReceiver((_, response) => void response.writeHead(422).end('no such customer'));
  const { listen, scene } = await listenTo(['--secret', SECRET, '--forward', target.url]);

  await scene.publish({ dataJson: '{\n\t"note": "Zoë \u009b2J"\n}' });

  const [{ attempts }] = await scene.settled('FAILED', 1);
  expect(attempts).toMatchObject([{ responseStatus: 422, responseBody: 'no such customer' }]);
  const [{ text, headers }] = target.calls;
  expect(new Webhook(SECRET).verify(text, headers)).toMatchObject({ data: { note: 'Zoë \u009b2J' } });
  expect((await listen.stop()).stdout).toMatch(/forwarded: 422\n.*\{ "note": "Zoë \\u009b2J" \}/);
});

test('a target that hangs up is a 502', async () => {
  const target = await startReceiver((_, response) => void response.destroy());
  const { scene } = await listenTo(['--secret', SECRET, '--forward', target.url]);

  await scene.publish({});

  expect((await scene.settled('FAILED', 1))[0].attempts).toMatchObject([{ responseStatus: 502 }]);
});

test('without a secret it names the option', async () => {
  expect(await runHookwell(['listen', '--port', '0'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--secret'),
  });
});
