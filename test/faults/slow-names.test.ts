import { afterEach, expect, jest, test } from '@jest/globals';
import { Semaphore } from '../../src/model/semaphore.js';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { times } from '../support/scene.js';

const DNS_TIMEOUT_MS = 10_000;

afterEach(() => void jest.useRealTimers());

test('names whose DNS servers are dead do not hold up the lookup of another', async () => {
  jest.useFakeTimers();
  // Node.js runs two lookups at a time.
  const threads = new Semaphore(2);
  const guard = new DestinationGuard(['127.0.0.1/32'], (name) =>
    threads.run(1, async () => {
      if (name === 'healthy.test') return ['127.0.0.1'];
      await new Promise((resolve) => setTimeout(resolve, DNS_TIMEOUT_MS));
      throw new Error('EAI_AGAIN');
    }),
  );
  const answered: string[] = [];
  const lookUp = (name: string) =>
    guard.lookupFor(new URL(`https://${name}/`))(name, {}, () => void answered.push(name));
  const lookUpAll = () => [...times(4, (index) => `dead-${index}.test`), 'healthy.test'].forEach(lookUp);

  // The first time, nobody knows which are slow, and the healthy one is slow too: it waits for a thread.
  lookUpAll();
  await jest.runAllTimersAsync();
  lookUpAll();
  await jest.runAllTimersAsync();

  answered.length = 0;
  lookUpAll();
  await jest.advanceTimersByTimeAsync(1);
  expect(answered).toEqual(['healthy.test']);
  await jest.runAllTimersAsync();
  expect(answered).toHaveLength(5);
});
