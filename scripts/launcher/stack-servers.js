import { join } from 'node:path';
import { startMariaDb } from './mariadb.js';
import { startRabbitMq } from './rabbitmq.js';
import { loadStackState, saveStackState } from './stack-state.js';
import { startTogether } from './start-together.js';

const DATABASE_NAME = 'hookwell';

/** Starts both servers on the data in `directory`, on the same ports as last time where they are free. */
export async function startStackServers(directory, { signal, defer }) {
  const state = loadStackState(directory);
  console.error('Starting MariaDB and RabbitMQ.');
  const [database, broker] = await startTogether(
    [
      startMariaDb({ directory: join(directory, 'mariadb'), preferredPort: state.ports.database, signal }),
      startRabbitMq({
        directory: join(directory, 'rabbitmq'),
        preferredPort: state.ports.amqp,
        preferredManagementPort: state.ports.management,
        login: state.managementLogin,
        signal,
      }),
    ],
    defer,
  );
  state.ports = { database: database.port, amqp: broker.port, management: broker.managementPort };
  saveStackState(directory, state);
  await createDatabase(database.url);
  return { ...state, databaseUrl: database.url + DATABASE_NAME, amqpUrl: broker.url };
}

async function createDatabase(serverUrl) {
  // Not imported at the top: the launcher starts before npm packages are installed.
  const { createConnection } = await import('mysql2/promise');
  const connection = await createConnection(serverUrl);
  try {
    await connection.query(`CREATE DATABASE IF NOT EXISTS ${DATABASE_NAME}`);
  } finally {
    await connection.end();
  }
}
