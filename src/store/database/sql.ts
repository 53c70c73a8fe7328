import type { EntityManager, QueryResult, QueryRunner } from 'typeorm';
import { chunks } from '../../model/chunks.js';
import type { Dialect, SqlParameter, SqlValue, Upsert } from './dialect.js';

// Counted in characters. At three bytes each this stays below the 16 MB `max_allowed_packet` default.
const STATEMENT_LIMITS = { count: 1000, bytes: 2_000_000, bytesOf: textLength };

function textLength(row: readonly SqlValue[]): number {
  let length = 0;
  for (const value of row) if (typeof value === 'string') length += value.length;
  return length;
}

/** One connection for the length of a unit of work. */
export class Sql {
  /** Writes that go out with the next statement that needs an answer; null where each goes by itself. */
  private unsent: string | null = null;

  constructor(
    private readonly runner: QueryRunner,
    readonly dialect: Dialect,
    private readonly onStatement: () => void,
  ) {}

  /** TypeORM's mapping, for rows that are not on a hot path. */
  get manager(): EntityManager {
    if (this.unsent !== null) throw new Error("TypeORM's statements would overtake the pipelined ones.");
    this.onStatement();
    return this.runner.manager;
  }

  /** Call only at the start of a transaction, whose COMMIT sends what is left. */
  pipelineWrites(): void {
    if (this.dialect.canPipeline) this.unsent = '';
  }

  /** As `run`, for a statement whose answer is not needed. When pipelined, its error comes with a later one. */
  async write(statement: string, parameters: readonly SqlParameter[] = []): Promise<void> {
    if (this.unsent === null) return void (await this.execute(statement, parameters));
    const [text] = this.dialect.bind(statement, parameters);
    if (this.unsent !== '' && this.unsent.length + text.length > STATEMENT_LIMITS.bytes)
      await this.execute('DO 0', []);
    this.unsent += `${text};`;
  }

  async rows<Row>(statement: string, parameters: readonly SqlParameter[] = []): Promise<Row[]> {
    return (await this.execute(statement, parameters)).records as Row[];
  }

  /** As `rows`, and holds them until the transaction ends. */
  lockRows<Row>(statement: string, parameters: readonly SqlParameter[] = []): Promise<Row[]> {
    return this.rows(`${statement} ${this.dialect.forUpdate}`, parameters);
  }

  /** Returns the number of rows that matched. */
  async run(statement: string, parameters: readonly SqlParameter[] = []): Promise<number> {
    return (await this.execute(statement, parameters)).affected ?? 0;
  }

  async insert(
    table: string,
    columns: string,
    rows: Iterable<readonly SqlValue[]>,
    upsert?: Upsert,
  ): Promise<void> {
    const onConflict = upsert ? this.dialect.onConflict(upsert) : '';
    for (const chunk of chunks(rows, STATEMENT_LIMITS)) {
      await this.write(`INSERT INTO ${table} (${columns}) VALUES ? ${onConflict}`, [chunk]);
    }
  }

  private async execute(
    statement: string,
    parameters: readonly SqlParameter[],
  ): Promise<Pick<QueryResult, 'records' | 'affected'>> {
    this.onStatement();
    const [text, values] = this.dialect.bind(statement, parameters);
    const { unsent } = this;
    if (!unsent) return await this.runner.query(text, values, true);

    this.unsent = '';
    const last = ((await this.runner.query(unsent + text)) as (unknown[] | { affectedRows: number })[]).at(
      -1,
    )!;
    return Array.isArray(last) ? { records: last } : { records: [], affected: last.affectedRows };
  }
}
