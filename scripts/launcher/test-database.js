import { resolve } from 'node:path';
import { startMariaDb } from './mariadb.js';
import { startMySql } from './mysql.js';

const mysqld = process.env.HOOKWELL_TEST_MYSQLD;

export const TEST_DATABASE_NAME = mysqld ? 'MySQL' : 'MariaDB';

export function startTestDatabase({ signal }) {
  return mysqld ? startMySql(resolve(mysqld), { signal }) : startMariaDb({ signal });
}
