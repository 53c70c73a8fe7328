/**
 * Each `run` brings a fault about, and returns when it has ended. Beside the installation it gets:
 * - `lasting(full, short)`: waits so many seconds, by the form of the run
 * - `atRandom()`: waits for a seeded moment
 * - `noteCallsInFlight()`: only the calls that this finds may be repeated; without it, none may
 *
 * `publish` must keep accepting unless the scenario `stopsPublishing`. The short form runs them in this order.
 */
export const SCENARIOS = {
  'no-fault': { run: ({ lasting }) => lasting(10, 1) },

  'kill-worker': {
    async run({ workers, isShort, atRandom, noteCallsInFlight }) {
      // Then both at once, so that the calls in flight are hit whichever worker has them.
      for (const victims of isShort ? [workers] : [[workers[0]], [workers[1]], workers]) {
        await atRandom();
        await Promise.all(victims.map(({ kill }) => kill()));
        await noteCallsInFlight();
        await Promise.all(victims.map(({ start }) => start()));
      }
    },
  },

  'kill-api': {
    stopsPublishing: true,
    async run({ api, isShort, atRandom }) {
      for (let left = isShort ? 1 : 3; left > 0; left--) {
        await atRandom();
        await api.kill();
        await api.start();
      }
    },
  },

  'hang-database': {
    stopsPublishing: true,
    async run({ proxies, lasting, noteCallsInFlight }) {
      proxies.database.hang();
      // In full, it outlasts the leases.
      await lasting(40, 6);
      await noteCallsInFlight();
      await proxies.database.restore();
    },
  },

  'cut-database': {
    stopsPublishing: true,
    async run({ proxies, lasting, noteCallsInFlight }) {
      proxies.database.cut();
      await lasting(10, 1);
      await noteCallsInFlight();
      await proxies.database.restore();
    },
  },

  'kill-database': {
    stopsPublishing: true,
    async run({ database, proxies, lasting, noteCallsInFlight }) {
      await database.kill();
      // Keeps the workers out until their leases have been read.
      proxies.database.cut();
      await lasting(5, 0);
      await database.restart();
      await noteCallsInFlight();
      await proxies.database.restore();
    },
  },

  'kill-broker': {
    async run({ broker, lasting }) {
      await broker.kill();
      await lasting(5, 0);
      await broker.restart();
    },
  },

  'cut-broker': {
    async run({ proxies, lasting }) {
      proxies.broker.cut();
      await lasting(10, 1);
      await proxies.broker.restore();
    },
  },

  'memory-alarm': {
    async run({ broker, api, until, lasting }) {
      await broker.rabbitmqctl('set_vm_memory_high_watermark', '0.000001');
      await until('the alarm blocks the API', async () => !(await api.isReady()));
      await lasting(25, 1);
      await broker.rabbitmqctl('set_vm_memory_high_watermark', '0.4');
    },
  },

  'purge-queues': { run: (installation) => onEveryQueue(installation, '/contents') },

  'delete-queues': { run: (installation) => onEveryQueue(installation, '') },

  'hang-broker': {
    async run({ proxies, lasting }) {
      proxies.broker.hang();
      await lasting(30, 1);
      await proxies.broker.restore();
    },
  },

  'reset-broker': {
    isFullOnly: true,
    async run({ broker }) {
      for (const command of ['stop_app', 'reset', 'start_app']) await broker.rabbitmqctl(command);
    },
  },

  'freeze-worker': {
    isFullOnly: true,
    async run({ workers: [worker], lasting, noteCallsInFlight }) {
      worker.signal('SIGSTOP');
      // A claim that it has just sent still takes effect.
      await lasting(2, 2);
      await noteCallsInFlight();
      // It wakes up with outcomes whose leases the other worker has taken.
      await lasting(38, 4);
      worker.signal('SIGCONT');
    },
  },

  sigterm: {
    isFullOnly: true,
    stopsPublishing: true,
    async run({ processes, atRandom }) {
      for (const each of processes) {
        await atRandom();
        await each.stop();
        await each.start();
      }
    },
  },
};

async function onEveryQueue({ manage }, suffix) {
  const queues = (await manage('GET', '/queues/%2F?columns=name,exclusive')).filter(
    (each) => !each.exclusive,
  );
  if (queues.length === 0) throw new Error('The broker has no queues.');
  await Promise.all(queues.map(({ name }) => manage('DELETE', `/queues/%2F/${name}${suffix}`)));
}
