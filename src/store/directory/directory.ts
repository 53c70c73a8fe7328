import { MoreThan } from 'typeorm';
import { Batcher } from '../../model/batcher.js';
import type { Clock } from '../../model/clock.js';
import type { Database } from '../database/database.js';
import type { Sql } from '../database/sql.js';
import { ApiKeyRow } from '../entities/api-key.entity.js';
import { ClientCertificateRow } from '../entities/client-certificate.entity.js';
import { EntityTypeRow } from '../entities/entity-type.entity.js';
import { EventTypeRow } from '../entities/event-type.entity.js';
import { GrantRow } from '../entities/grant.entity.js';
import { IntegrationRow } from '../entities/integration.entity.js';
import { SigningKeyRow } from '../entities/signing-key.entity.js';
import { SubscriptionRow } from '../entities/subscription.entity.js';
import { TenantRow } from '../entities/tenant.entity.js';
import { type DirectoryChanges, DirectoryView } from './directory-view.js';
import { DirectoryWriter } from './directory-writer.js';

const READ_REVISION = 'SELECT revision FROM installation WHERE id = 1';
const TABLES: {
  [Name in keyof DirectoryChanges]: new () => DirectoryChanges[Name][number] & { revision: number };
} = {
  tenants: TenantRow,
  integrations: IntegrationRow,
  grants: GrantRow,
  keys: ApiKeyRow,
  subscriptions: SubscriptionRow,
  certificates: ClientCertificateRow,
  signingKeys: SigningKeyRow,
  eventTypes: EventTypeRow,
  entityTypes: EntityTypeRow,
};

/**
 * This process's copy of the configuration. Every change raises one revision and stamps its rows with
 * it, so a refresh is one small query, shared by concurrent callers, and loads only what is newer.
 * Each request and each claim refreshes first: a change applies at once on every process.
 */
export class Directory {
  private current = new DirectoryView();
  private readonly refreshes = new Batcher<void>(() => this.load());

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  get view(): DirectoryView {
    return this.current;
  }

  /** Afterwards the view holds all that was committed before this call. */
  refresh(): Promise<void> {
    return this.refreshes.add();
  }

  /** Changes run one at a time across processes, on a current view, so what `work` checks stays true. */
  async change<Result>(
    work: (writer: DirectoryWriter, view: DirectoryView) => Promise<Result>,
  ): Promise<Result> {
    const result = await this.database.transaction(async (sql) => {
      const revision = revisionOf(await sql.lockRows(READ_REVISION));
      await catchUp(sql, this.current, revision);
      const writer = new DirectoryWriter(sql, revision + 1, this.clock());
      const result = await work(writer, this.current);
      // A refusal must not make every process reload, and forget its routes.
      if (writer.hasSaved) await sql.run('UPDATE installation SET revision = ? WHERE id = 1', [revision + 1]);
      return result;
    });
    await this.refresh();
    return result;
  }

  private async load(): Promise<void> {
    const known = this.current.revision;
    const stored = await this.database.session(readRevision);
    if (stored === known) return;
    // A lower revision means that the database was restored from a backup.
    const view = stored < known ? new DirectoryView() : this.current;
    await this.database.snapshot(async (sql) => catchUp(sql, view, await readRevision(sql)));
    this.current = view;
  }
}

export async function readRevision(sql: Sql): Promise<number> {
  return revisionOf(await sql.rows(READ_REVISION));
}

function revisionOf(rows: { revision: number }[]): number {
  return rows[0]!.revision;
}

/** Finds out first which tables have changed, because most changes touch only one. */
async function catchUp(sql: Sql, view: DirectoryView, revision: number): Promise<void> {
  if (revision <= view.revision) return;
  const latestIn = Object.entries(TABLES).map(
    ([name, table]) =>
      `(SELECT MAX(revision) FROM ${sql.dialect.dataSource.getMetadata(table).tableName}) AS \`${name}\``,
  );
  const [latest] = await sql.rows<Record<string, number | null>>(`SELECT ${latestIn.join()}`);

  const changes: Record<string, unknown[]> = {};
  const newer = { revision: MoreThan(view.revision) };
  for (const [name, table] of Object.entries(TABLES)) {
    changes[name] = (latest![name] ?? -1) > view.revision ? await sql.manager.findBy(table, newer) : [];
  }
  view.apply(revision, changes as unknown as DirectoryChanges);
}
