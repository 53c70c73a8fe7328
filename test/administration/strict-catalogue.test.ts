import { expect, test } from '@jest/globals';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';

const gateway = useGateway('embedded', { env: { HOOKWELL_STRICT_CATALOGUE: 'true' } });

test('a strict gateway takes only registered types, and still publishes its own events', async () => {
  const scene = await setScene(gateway);
  await gateway.admin.must('eventTypeSet', { input: { name: 'invoice.updated' } });
  await expect(scene.publish({ type: 'invoice.update' })).rejects.toThrow(/Did you mean \\"invoice.updated/);
  await expect(scene.publish(invoiceEvent(1))).rejects.toThrow(/"entity","type"/);
  const entities = [{ tenant: scene.tenant, type: 'invoice', id: '1' }];
  await expect(gateway.admin.must('entitiesImport', { entities })).rejects.toThrow(/not in the catalogue/);

  await gateway.admin.must('entityTypeSet', { input: { name: 'invoice' } });
  const operator = await (await setScene(gateway, { tenant: '_hookwell' })).subscribe();
  await scene.subscribe({}, 410);
  await scene.publish(invoiceEvent(1));
  expect((await operator.received(1))[0].json.type).toBe('hookwell.subscription.auto_disabled');
});
