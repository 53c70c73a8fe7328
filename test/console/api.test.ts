import { afterAll, beforeAll, describe } from '@jest/globals';
import { movableClock, startInProcess, type TestGateway, useGateway } from '../support/gateway.js';
import { liveUpdateTests } from './live-updates.js';
import { statisticsTests } from './statistics.js';

describe('embedded', () => {
  const clock = movableClock();
  const gateway = useGateway('embedded', { clock });
  describe('deliveryStatistics', () => statisticsTests(gateway, clock));
  describe('deliveryChanged', () => liveUpdateTests(gateway));
});

// The two share only the database and the broker, so all news of an attempt has to cross those.
describe('an api gateway beside a worker', () => {
  const clock = movableClock();
  let worker: TestGateway;
  afterAll(() => worker?.stop());
  const gateway = useGateway('servers', { clock, role: 'api' });
  beforeAll(async () => void (worker = await startInProcess(gateway.backend, { clock, role: 'worker' })));
  describe('deliveryStatistics', () => statisticsTests(gateway, clock));
  describe('deliveryChanged', () => liveUpdateTests(gateway));
});
