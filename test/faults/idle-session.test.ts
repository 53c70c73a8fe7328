import { expect, jest, test } from '@jest/globals';
import { openDatabase } from '../../src/store/database/open-database.js';
import { createBackend } from '../support/backend.js';

test('a session that the server ended during a freeze is an outage, prints nothing and is replaced', async () => {
  const backend = await createBackend('servers');
  const database = await openDatabase({ url: backend.env.HOOKWELL_DATABASE_URL });
  const printed = jest.spyOn(console, 'error');
  try {
    const frozen = database.session(async (sql) => {
      await sql.run('SET SESSION wait_timeout = 1');
      // Blocks the event loop, so the next statement is sent before the server's goodbye is read.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
      await sql.rows('SELECT 1');
    });

    await expect(frozen).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await database.ping();
    expect(printed).not.toHaveBeenCalled();
  } finally {
    printed.mockRestore();
    await database.close();
    await backend.drop();
  }
});
