import { once } from 'node:events';
import tls from 'node:tls';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import mysql from 'mysql2/promise';
import { mysqlLoginOf } from '../../src/model/mysql-url.js';
import { openMysqlSocket } from '../../src/store/database/mysql-sockets.js';
import { runHookwell } from '../cli/hookwell-process.js';
import { issue, newAuthority } from '../outbound/certificates.js';
import { createBackend } from '../support/backend.js';

const server = await mysql.createConnection(process.env.HOOKWELL_TEST_DATABASE_URL);
const [[{ version }]] = await server.query('SELECT VERSION() AS version').finally(() => server.end());
// The two servers' default logins differ, so each has a test that means nothing on the other.
const [testOnMariaDb, testOnMySql] = version.includes('MariaDB') ? [test, test.skip] : [test.skip, test];

test.each([
  ['127.0.0.1/db', true],
  ['LOCALHOST/db', true],
  ['[::1]/db', true],
  ['127.0.0.1/db?allowPublicKeyRetrieval=false', false],
  ['127.0.0.1.example/db', false],
  ['mysql/db', false],
  ['mysql/db?allowPublicKeyRetrieval=true', true],
])("the server's key may be fetched from %s: %s", (rest, expected) => {
  expect(mysqlLoginOf(new URL(`mysql://user:password@${rest}`)).allowPublicKeyRetrieval).toBe(expected);
});

test('TLS to an IP address checks the certificate against that address', async () => {
  const authority = newAuthority('authority');
  const database = tls.createServer(issue(authority, 'database.example'));
  await once(database.listen(0, '127.0.0.1'), 'listening');
  // As the driver upgrades its socket: with no name.
  const socket = openMysqlSocket({ host: '127.0.0.1', port: database.address().port });
  const secured = tls.connect({ socket, ca: authority.cert });
  try {
    await once(secured, 'secureConnect');
    expect(secured.authorized).toBe(true);
  } finally {
    secured.destroy();
    database.close();
  }
});

describe('a new user with a password, and rights to one database', () => {
  let backend, url;
  beforeEach(async () => {
    backend = await createBackend('servers');
    const login = { username: backend.name, password: encodeURIComponent('p@ss/wörd') };
    url = Object.assign(new URL(backend.env.HOOKWELL_DATABASE_URL), login).href;
    await backend.sql(`CREATE USER ${backend.name} IDENTIFIED BY 'p@ss/wörd'`);
    await backend.sql(`GRANT ALL ON ${backend.name}.* TO ${backend.name}`);
  });
  afterEach(async () => {
    await backend.sql(`DROP USER ${backend.name}`);
    await backend.drop();
  });

  const migrate = (query) =>
    runHookwell(['migrate'], { env: { ...backend.env, HOOKWELL_DATABASE_URL: url + query } });
  const createOutbox = (query) => runHookwell(['relay', '--create-table', '--database', url + query]);

  test.each([
    ['the gateway', migrate],
    ['the relay', createOutbox],
  ])('lets %s in', async (_, run) => {
    expect(await run('?allowPublicKeyRetrieval=true')).toMatchObject({ code: 0 });
  });

  test('is told which privilege the relay lacks', async () => {
    await backend.sql(`REVOKE CREATE ON ${backend.name}.* FROM ${backend.name}`);
    expect(await createOutbox('?allowPublicKeyRetrieval=true')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--create-table also CREATE'),
    });
  });

  testOnMariaDb('needs neither TLS nor a key', async () => {
    expect(await migrate('?allowPublicKeyRetrieval=false')).toMatchObject({ code: 0 });
    expect(await createOutbox('?allowPublicKeyRetrieval=false')).toMatchObject({ code: 0 });
  });

  testOnMySql('is told what the URL lacks, also while MySQL remembers an earlier login', async () => {
    const refusal = { code: 1, stderr: expect.stringMatching(/\?ssl=true.*\?allowPublicKeyRetrieval=true/) };
    expect(await migrate('?allowPublicKeyRetrieval=false')).toMatchObject(refusal);
    expect(await createOutbox('?allowPublicKeyRetrieval=false')).toMatchObject(refusal);

    expect(await migrate('?allowPublicKeyRetrieval=true')).toMatchObject({ code: 0 });
    expect(await migrate('?allowPublicKeyRetrieval=false')).toMatchObject(refusal);
  });
});
