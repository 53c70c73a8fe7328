import { expect, test } from '@jest/globals';
import { State } from '../../src/model/delivery.js';
import { loadSettings } from '../../src/settings/load-settings.js';
import { openDatabase } from '../../src/store/database/open-database.js';
import { countDeliveries } from '../../src/store/deliveries/count-deliveries.js';
import { createBackend, MODES } from '../support/backend.js';
import { startInProcess } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';

async function storeSixFailuresAndTwoSuccesses(backend) {
  const gateway = await startInProcess(backend);
  try {
    const scene = await setScene(gateway);
    const { id } = await scene.subscribe({ retryDelaysSeconds: [] }, ({ json }) =>
      json.data.id < 6 ? 500 : 200,
    );
    await scene.publish(...times(8, (index) => invoiceEvent(index)));
    await Promise.all([scene.settled('FAILED', 6), scene.settled('SUCCEEDED', 2)]);
    return id;
  } finally {
    await gateway.stop();
  }
}

// Below the API, where a stretch can be made short enough to have several.
test.each(MODES)('on %s a count does not depend on where its stretches end', async (mode) => {
  const backend = await createBackend(mode);
  const subscriptionId = await storeSixFailuresAndTwoSuccesses(backend);
  const database = await openDatabase(loadSettings(backend.env).database);
  try {
    const criteria = { subscriptionId, states: [State.FAILED, State.SUCCEEDED] };
    for (const rowsPerStatement of [1, 2, 4, 6, 7])
      expect(await database.session((sql) => countDeliveries(sql, criteria, rowsPerStatement))).toBe(8);
  } finally {
    await database.close();
    await backend.drop();
  }
});
