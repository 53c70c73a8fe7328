import type { DataSource } from 'typeorm';
import { type MysqlLogin, UNSAFE_LOGIN_CODE } from '../../model/mysql-url.js';

/**
 * MySQL lets a user in without the full login while it remembers an earlier one, by any client. A gateway that
 * started on that would be locked out at MySQL's next restart, so it fails now, as it would then.
 */
export async function checkMysqlLogin(dataSource: DataSource, login: MysqlLogin): Promise<void> {
  if (login.ssl || login.allowPublicKeyRetrieval || login.password === '') return;
  // A proxy may not know the statement, and has a login of its own.
  const account: unknown = await dataSource.query('SHOW CREATE USER CURRENT_USER()').catch(() => []);
  if (JSON.stringify(account).includes("IDENTIFIED WITH 'caching_sha2_password'"))
    throw Object.assign(new Error('the login would not outlast a restart'), { code: UNSAFE_LOGIN_CODE });
}
