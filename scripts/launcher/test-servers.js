import { startRabbitMq } from './rabbitmq.js';
import { startTogether } from './start-together.js';
import { startTestDatabase, TEST_DATABASE_NAME } from './test-database.js';

/** Starts, with temporary data, the servers that `env` does not name, and returns the tests' variables. */
export async function provideTestServers({ signal, defer }, env = process.env) {
  const {
    HOOKWELL_TEST_DATABASE_URL: databaseUrl,
    HOOKWELL_TEST_AMQP_URL: amqpUrl,
    HOOKWELL_TEST_MANAGEMENT_URL: managementUrl,
  } = env;
  if (Boolean(amqpUrl) !== Boolean(managementUrl)) {
    throw new Error('Set both HOOKWELL_TEST_AMQP_URL and HOOKWELL_TEST_MANAGEMENT_URL, or neither.');
  }

  console.error(
    databaseUrl ? 'Using the database in HOOKWELL_TEST_DATABASE_URL.' : `Starting ${TEST_DATABASE_NAME}.`,
  );
  console.error(amqpUrl ? 'Using the broker in HOOKWELL_TEST_AMQP_URL.' : 'Starting RabbitMQ.');
  const [database, broker] = await startTogether(
    [
      databaseUrl ? undefined : startTestDatabase({ signal }),
      amqpUrl ? undefined : startRabbitMq({ signal }),
    ],
    defer,
  );
  return {
    HOOKWELL_TEST_DATABASE_URL: database?.url ?? databaseUrl,
    HOOKWELL_TEST_AMQP_URL: broker?.url ?? amqpUrl,
    HOOKWELL_TEST_MANAGEMENT_URL: broker?.managementUrl ?? managementUrl,
  };
}
