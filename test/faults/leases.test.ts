import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/model/clock.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const clock = movableClock();
const gateway = useGateway('embedded', { clock });

test('the outcome of a call that outlived its lease is not taken for a later call', async () => {
  const scene = await setScene(gateway);
  const answers: ((status: number) => void)[] = [];
  const receiver = await scene.subscribe(
    { timeoutSeconds: 30, retryDelaysSeconds: [3600] },
    () => new Promise<number>((resolve) => answers.push(resolve)),
  );
  await scene.publish({});
  await receiver.received(1);

  // As after a machine's sleep: the lease has run out, and the same worker takes it again.
  clock.advance(MINUTE);
  await receiver.received(2);
  answers[1](503);
  await scene.settled('RETRYING', 1);
  await scene.client.must('redeliver', { input: {} }, 'count');
  await receiver.received(3);

  answers[0](500);
  // Outcomes are recorded in order, so the late one has had its turn once this one stands.
  receiver.answer = 200;
  await scene.publish({});
  await scene.settled('SUCCEEDED', 1);
  answers[2](200);

  const [, { attempts }] = await scene.settled('SUCCEEDED', 2);
  expect(attempts.map(({ responseStatus }: any) => responseStatus).sort()).toEqual([200, 503]);
  expect(receiver.calls).toHaveLength(4);
});
