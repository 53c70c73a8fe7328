import type { DataSource, QueryRunner } from 'typeorm';

export type SqlValue = string | number | boolean | null;
/** An array stands for a comma-separated list, and an array of arrays for a list of tuples. */
export type SqlParameter = SqlValue | readonly SqlValue[] | readonly (readonly SqlValue[])[];

export interface Upsert {
  key: readonly string[];
  /** Assignments; `incoming(column)` is the value that could not be inserted. */
  set: (incoming: (column: string) => string) => string;
}

export interface Connection {
  runner: QueryRunner;
  /** The statements that are still to run before the first use. The caller runs them, or destroys it. */
  takeSetup: () => readonly string[];
  release: () => Promise<void>;
  /** Instead of `release`, for a connection in an unknown state. */
  destroy: () => Promise<void>;
}

/** All that differs between MySQL and SQLite. */
export interface Dialect {
  readonly dataSource: DataSource;
  readonly forUpdate: string;
  /** The statements that begin a transaction whose reads all see one moment. */
  readonly beginSnapshot: readonly string[];
  /** How long a statement may go unanswered before the connection counts as dead; null for no limit. */
  readonly statementDeadlineMs: number | null;
  /** Whether one round trip can carry several statements. `bind` then leaves no parameters. */
  readonly canPipeline: boolean;
  connect(): Promise<Connection>;
  /** Ends every connection, also when the server does not answer. */
  close(): Promise<void>;
  bind(statement: string, parameters: readonly SqlParameter[]): [string, unknown[]];
  onConflict(upsert: Upsert): string;
  /** Pins a plan. On queue-like tables statistics lag far behind the truth. */
  useIndex(name: string): string;
  /** As `useIndex`, for the primary key. SQLite has no such hint: there, `+column` keeps a term off its index. */
  readonly byPrimaryKey: string;
  /** A condition and its parameter: the column starts with the prefix, in the same letter case. */
  startsWith(column: string, prefix: string): [string, string];
  classify(error: unknown): 'conflict' | 'unavailable' | 'other';
  /** Keeps other processes from migrating at the same time. */
  withMigrationLock(migrate: () => Promise<void>): Promise<void>;
}
