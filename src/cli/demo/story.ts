import type { Consumer } from './consumer.js';
import type { Narrator } from './narrator.js';
import type { Producer } from './producer.js';

export const FAILED_CAPACITY = 5;
export const LADDER_SECONDS = [1, 1];

export async function tellStory(narrator: Narrator, producer: Producer, receiver: Consumer): Promise<void> {
  const differences = (): number => receiver.copy.differencesFrom(producer.invoices);

  narrator.chapter('Deliveries');
  narrator.say('The producer creates 20 invoices.');
  await producer.write(1, 20, 'open');
  await narrator.confirm(
    '20 signed webhooks arrived and were verified.',
    () => receiver.accepted.length === 20,
  );

  narrator.chapter('A short outage: the retry ladder');
  narrator.say('The receiver answers three calls with 503, just as 3 invoices are paid.');
  receiver.refuseNext(3);
  await producer.write(1, 3, 'paid');
  await narrator.confirm(
    'The ladder brought all 3 on a later attempt.',
    () => receiver.refused.length === 3 && differences() === 0,
  );

  narrator.chapter('A longer outage: the failed store');
  narrator.say(
    `The receiver stays down for all ${LADDER_SECONDS.length + 1} attempts, and 4 invoices are paid.`,
  );
  receiver.refuseNext(Infinity);
  await producer.write(4, 7, 'paid');
  await narrator.confirm(
    '4 deliveries stand in the failed store.',
    async () => (await receiver.failedStore()).count === 4,
  );

  narrator.chapter('Redeliver');
  narrator.say('The receiver is back, and asks for what it missed.');
  receiver.refuseNext(0);
  await receiver.redeliver();
  await narrator.confirm(
    'All 4 arrived under their first ids, and the copy is whole.',
    () => receiver.refused.every((id) => receiver.accepted.includes(id)) && differences() === 0,
  );
  await narrator.confirm('The failed store is empty.', () => receiver.isSettled());

  narrator.chapter('An overflow');
  narrator.say(`Down again: 2 invoices are deleted and 6 paid. This failed store holds ${FAILED_CAPACITY}.`);
  receiver.refuseNext(Infinity);
  await producer.write(8, 9, null);
  await producer.write(10, 15, 'paid');
  await narrator.confirm('3 deliveries were discarded, and the gateway raised resyncRequired.', async () => {
    const { count, discardedCount, resyncRequired } = await receiver.failedStore();
    return count === FAILED_CAPACITY && discardedCount === 3 && resyncRequired;
  });
  receiver.refuseNext(0);
  await receiver.redeliver();
  await narrator.confirm(
    'Redeliver brought the other 5, which leaves 3 invoices wrong in the copy.',
    async () => (await receiver.isSettled()) && differences() === 3,
  );

  narrator.chapter('Resync');
  narrator.say(
    `The receiver pulls the current state of ${await receiver.resync()} invoices, and acknowledges it.`,
  );
  await narrator.confirm(
    'resyncRequired is cleared.',
    async () => !(await receiver.failedStore()).resyncRequired,
  );

  narrator.chapter('The comparison');
  await narrator.confirm(
    `The receiver's copy equals the source: ${producer.invoices.size} invoices, 0 differences.`,
    () => differences() === 0,
  );
  await narrator.confirm(
    'No webhook was accepted twice.',
    () => new Set(receiver.accepted).size === receiver.accepted.length,
  );
}
