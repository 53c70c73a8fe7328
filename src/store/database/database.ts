import { QueryFailedError } from 'typeorm';
import { Fault } from '../../model/fault.js';
import { pause } from '../../model/repeater.js';
import type { Connection, Dialect } from './dialect.js';
import { Sql } from './sql.js';

type Work<Result> = (sql: Sql) => Promise<Result>;

const DEADLOCK_RETRIES = 8;

function unavailable(cause: unknown): Fault {
  return new Fault('UNAVAILABLE', 'The database cannot be reached. Try again in a moment.', { cause });
}

/**
 * Runs units of work. Work is repeated after a deadlock, so it must have no effect outside the database,
 * and it must not start another unit: on SQLite that would wait for itself.
 */
export class Database {
  constructor(readonly dialect: Dialect) {}

  /** Each statement commits by itself. */
  session<Result>(work: Work<Result>): Promise<Result> {
    return this.retryDeadlocks(work);
  }

  transaction<Result>(work: Work<Result>): Promise<Result> {
    return this.retryDeadlocks((sql) => committed(sql, ['BEGIN'], work));
  }

  /** For hot paths: writes share a round trip with the next read, or with the commit. */
  pipelinedTransaction<Result>(work: Work<Result>): Promise<Result> {
    return this.retryDeadlocks((sql) => {
      sql.pipelineWrites();
      return committed(sql, ['BEGIN'], work);
    });
  }

  /** As `pipelinedTransaction`, and `read` follows the commit in the same round trip. It must make a query. */
  pipelinedTransactionThen<Result, Read>(work: Work<Result>, read: Work<Read>): Promise<[Result, Read]> {
    return this.retryDeadlocks(async (sql) => {
      sql.pipelineWrites();
      await sql.write('BEGIN');
      const result = await work(sql);
      await sql.write('COMMIT');
      return [result, await read(sql)];
    });
  }

  /** All reads see the same moment. */
  snapshot<Result>(work: Work<Result>): Promise<Result> {
    return this.retryDeadlocks((sql) => committed(sql, this.dialect.beginSnapshot, work));
  }

  async ping(): Promise<void> {
    await this.session((sql) => sql.rows('SELECT 1'));
  }

  close(): Promise<void> {
    return this.dialect.close();
  }

  private async retryDeadlocks<Result>(work: Work<Result>): Promise<Result> {
    for (let retry = 0; ; retry++) {
      try {
        return await this.runOnce(work);
      } catch (thrown) {
        const error = withoutStatement(thrown);
        const kind = this.dialect.classify(error);
        if (kind === 'other') throw error;
        if (kind === 'unavailable' || retry === DEADLOCK_RETRIES) throw unavailable(error);
        await pause(Math.random() * 2 ** retry);
      }
    }
  }

  private async runOnce<Result>(work: Work<Result>): Promise<Result> {
    const watchdog = startWatchdog(this.dialect.statementDeadlineMs);
    const connecting = this.dialect.connect().catch((error: unknown) => Promise.reject(unavailable(error)));
    let wasUsed = false;
    const useConnection = async ({ runner, takeSetup }: Connection): Promise<Result> => {
      watchdog.feed();
      wasUsed = true;
      const sql = new Sql(runner, this.dialect, watchdog.feed);
      for (const statement of takeSetup()) await sql.run(statement);
      return work(sql);
    };

    try {
      const result = await Promise.race([connecting.then(useConnection), watchdog.expired]);
      await (await connecting).release();
      return result;
    } catch (error) {
      // Ending the connection rolls back, also where a ROLLBACK would never be answered.
      // One that came too late is sound: destroying those would make an overload worse.
      connecting.then(({ destroy, release }) => (wasUsed ? destroy() : release())).catch(() => undefined);
      throw error;
    } finally {
      watchdog.stop();
    }
  }
}

async function committed<Result>(sql: Sql, begin: readonly string[], work: Work<Result>): Promise<Result> {
  for (const statement of begin) await sql.write(statement);
  const result = await work(sql);
  await sql.run('COMMIT');
  return result;
}

/** Expires when one statement, or the wait for a connection, takes longer than the deadline. */
function startWatchdog(deadlineMs: number | null): {
  expired: Promise<never>;
  feed: () => void;
  stop: () => void;
} {
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  const expired = new Promise<never>((_, reject) => {
    if (deadlineMs === null) return;
    timer = setTimeout(() => reject(unavailable(new Error(`no answer within ${deadlineMs} ms`))), deadlineMs);
  });
  return {
    expired,
    feed: () => {
      if (isStopped) throw new Error('This unit of work has been given up.');
      timer?.refresh();
    },
    stop: () => {
      isStopped = true;
      clearTimeout(timer);
    },
  };
}

/** TypeORM's and the driver's errors carry the statement with its values, which must reach no log. */
function withoutStatement(error: unknown): unknown {
  if (!(error instanceof QueryFailedError)) return error;
  const { message, code, errno, fatal } = error.driverError as Error & Record<string, unknown>;
  return Object.assign(new Error(message), { code, errno, fatal });
}
