import { describe, expect, test } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import type { Call } from '../support/receiver.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';

const editBy = (scene: Scene, data: object = {}) =>
  invoiceEvent('a', 'UPDATE', data, { actor: { integrationId: scene.integrationId } });

describe.each(MODES)('on %s', (mode) => {
  const clock = movableClock();
  const gateway = useGateway(mode, { clock });

  test("two integrations that keep correcting each other's spelling are stopped and named", async () => {
    const operator = await setScene(gateway, { tenant: '_hookwell' });
    const alerts = await operator.subscribe({ eventTypes: ['hookwell.loop.detected'] });
    const british = await setScene(gateway);
    const { tenant } = british;
    const [american, bystander] = [await setScene(gateway, { tenant }), await setScene(gateway, { tenant })];
    const insistOn =
      (scene: Scene, word: string) =>
      async ({ json }: Call) => {
        if (json.data.word !== word) await scene.publish(editBy(scene, { word }));
        return 200;
      };
    await british.subscribe({ skipOwnChanges: true }, insistOn(british, 'colour'));
    await american.subscribe({ skipOwnChanges: true }, insistOn(american, 'color'));
    const observer = await bystander.subscribe();

    await british.publish(invoiceEvent('a', 'CREATE', { word: 'color' }));
    const [alert] = await alerts.received(1);
    expect(alert.json.data).toMatchObject({ tenant, entity: { type: 'invoice', id: 'a' } });
    expect(alert.json.data.integrations.map(({ id }: any) => id).sort()).toEqual(
      [british.integrationId, american.integrationId].sort(),
    );

    const [stopped] = await british.settled('FAILED', 1);
    expect(stopped).toMatchObject({ attemptCount: 0, statusReason: expect.stringMatching(/Loop guard/) });
    expect(await observer.received(21)).toHaveLength(21);
    const [entity] = await british.client.call(
      'entities',
      { tenant, type: 'invoice', ids: ['a'] },
      'version data',
    );
    expect(entity).toEqual({ version: '21', data: { word: 'color' } });
  });

  test('one integration alone is stopped too, until the window has passed', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    await scene.publish(...times(22, () => editBy(scene)), invoiceEvent('a'));
    await scene.settled('SUCCEEDED', 20);
    await scene.settled('FAILED', 3);

    clock.advance(61_000);
    await scene.publish(editBy(scene));
    await scene.settled('SUCCEEDED', 21);
  });

  test("a backlog of an integration's slow changes is no loop", async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    const occurredAt = (index: number) => new Date(clock() - (30 - index) * 10_000);
    await scene.publish(...times(30, (index) => ({ ...editBy(scene), occurredAt: occurredAt(index) })));
    await scene.settled('SUCCEEDED', 30);
  });

  test('an entity that people edit quickly is left alone', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    await scene.publish(
      ...times(50, () => invoiceEvent('a', 'UPDATE', {}, { actor: { type: 'user', id: '7' } })),
    );
    await scene.settled('SUCCEEDED', 50);
  });
});
