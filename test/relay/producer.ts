import { afterEach } from '@jest/globals';
import mysql from 'mysql2/promise';
import { createTableStatement } from '../../src/store/outbox/outbox-table.js';
import { runHookwell, startHookwell } from '../cli/hookwell-process.js';
import { invoiceEvent, setScene } from '../support/scene.js';

const cleanUps: (() => Promise<unknown>)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A tenant with a subscriber, a publisher key, and a database of the test's own with an outbox table. */
export async function setProducer(gateway, { hasTable = true } = {}) {
  const scene = await setScene(gateway);
  const receiver = await scene.subscribe();
  const input = { kind: 'PUBLISHER', tenants: [scene.tenant] };
  const { apiKey: key } = await gateway.admin.must('apiKeyCreate', { input }, 'apiKey');

  const server = process.env.HOOKWELL_TEST_DATABASE_URL;
  const name = `producer_${scene.tenant.slice(2)}`;
  const databaseUrl = new URL(`/${name}`, server).href;
  await gateway.backend.sql(`CREATE DATABASE ${name}`, [], server);
  cleanUps.push(() => gateway.backend.sql(`DROP DATABASE ${name}`, [], server));

  const eventOf = (id, more = {}) => ({ tenant: scene.tenant, ...invoiceEvent(id), ...more });
  async function connect() {
    const connection = await mysql.createConnection(databaseUrl);
    cleanUps.push(() => connection.end());
    const sql = async (statement, parameters = []): Promise<any> =>
      (await connection.query(statement, parameters))[0];
    /** An event, or the text of one. */
    const insert = (...events) =>
      sql('INSERT INTO hookwell_outbox (event) VALUES ?', [
        events.map((event) => [typeof event === 'string' ? event : JSON.stringify(event)]),
      ]);
    return { sql, insert };
  }
  const { sql, insert } = await connect();
  if (hasTable) await sql(createTableStatement('hookwell_outbox'));

  const env = { HOOKWELL_URL: gateway.url, HOOKWELL_KEY: key, HOOKWELL_OUTBOX_URL: databaseUrl };
  return {
    scene,
    receiver,
    databaseUrl,
    eventOf,
    connect,
    sql,
    insert,
    rowCount: async () => (await sql('SELECT COUNT(*) AS count FROM hookwell_outbox'))[0].count,
    run: (...args) => runHookwell(['relay', ...args], { env }),
    start(...args) {
      const relay = startHookwell(['relay', '--poll-ms', '20', ...args], { env });
      cleanUps.push(() => relay.stop('SIGKILL'));
      return relay;
    },
  };
}
