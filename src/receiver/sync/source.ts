import type { BucketDigest } from './digest.js';
import { type CallGraphql, isRefusal, Refusal } from './graphql-caller.js';
import type { EntityKey, EntityVersion } from './sync-options.js';

export interface Change extends EntityVersion {
  deleted: boolean;
  dataJson: string | null;
  updatedAt: string;
}

export interface Page {
  entities: Change[];
  cursor: string;
  hasMore: boolean;
}

export interface SourceDigest {
  throughVersion: string;
  changed: EntityKey[];
  types: { type: string; buckets: BucketDigest[] }[];
}

export interface BucketSelection {
  type: string;
  bucketCount: number;
  buckets: number[];
}

const SCOPE = '$tenant: String!, $entityTypes: [String!]';
const PAGE = '{ entities { type id version deleted dataJson updatedAt } cursor hasMore }';

const CHANGES = `query SyncChanges(${SCOPE}, $after: String) {
  page: resync(tenant: $tenant, entityTypes: $entityTypes, after: $after, first: 1000) ${PAGE}
}`;
const DIGEST = `query SyncDigest(${SCOPE}, $cursor: String!, $type: String, $bucketCount: Int!) {
  digest: resyncDigest(
    tenant: $tenant, entityTypes: $entityTypes, cursor: $cursor, type: $type, bucketCount: $bucketCount
  ) { throughVersion changed { type id } types { type buckets { index count hash } } }
}`;
const BUCKETS = `query SyncBuckets(
  ${SCOPE}, $type: String!, $bucketCount: Int!, $buckets: [Int!]!, $after: String
) {
  page: resyncBuckets(
    tenant: $tenant, entityTypes: $entityTypes, type: $type,
    bucketCount: $bucketCount, buckets: $buckets, after: $after, first: 1000
  ) ${PAGE}
}`;
const LOSSES = 'query SyncLosses { failedStore { tenantsRequiringResync } }';
const ACKNOWLEDGE = `mutation SyncAcknowledge($tenant: String!, $cursor: String!) {
  resyncAcknowledge(tenant: $tenant, cursor: $cursor) { userErrors { code message } }
}`;

/** For queries that read every entity of the tenant. */
const SCAN_TIMEOUT_MS = 300_000;

/** One tenant's entities, as the gateway has them. */
export class Source {
  private isIntegration = true;

  constructor(
    private readonly call: CallGraphql,
    private readonly scope: { tenant: string; entityTypes: readonly string[] | undefined },
  ) {}

  changes(after: string | null): AsyncGenerator<Page> {
    return this.pages(CHANGES, this.scope, after);
  }

  buckets(selection: BucketSelection): AsyncGenerator<Page> {
    return this.pages(BUCKETS, { ...this.scope, ...selection }, null);
  }

  async digest(cursor: string, bucketCount: number, type?: string): Promise<SourceDigest> {
    const variables = { ...this.scope, cursor, bucketCount, type };
    return (await this.call<{ digest: SourceDigest }>(DIGEST, variables, SCAN_TIMEOUT_MS)).digest;
  }

  /** Writes only if the gateway is waiting for it. */
  async acknowledge(cursor: string): Promise<void> {
    const { tenant } = this.scope;
    if (!(await this.tenantsRequiringResync()).includes(tenant)) return;
    type Answer = { resyncAcknowledge: { userErrors: { code: string; message: string }[] } };
    const [refusal] = (await this.call<Answer>(ACKNOWLEDGE, { tenant, cursor })).resyncAcknowledge.userErrors;
    if (refusal) throw new Refusal(refusal.code, refusal.message);
  }

  private async tenantsRequiringResync(): Promise<string[]> {
    if (!this.isIntegration) return [];
    try {
      type Answer = { failedStore: { tenantsRequiringResync: string[] } };
      return (await this.call<Answer>(LOSSES, {})).failedStore.tenantsRequiringResync;
    } catch (error) {
      // An admin key is asked to name an integration: it has no failed store of its own.
      if (!isRefusal(error, 'BAD_USER_INPUT')) throw error;
      this.isIntegration = false;
      return [];
    }
  }

  /** Fetches the next page while the caller applies this one. */
  private async *pages(query: string, variables: object, start: string | null): AsyncGenerator<Page> {
    const fetchPage = (after: string | null): Promise<{ page: Page }> =>
      this.call(query, { ...variables, after });
    let next: Promise<{ page: Page }> | null = fetchPage(start);
    while (next) {
      const { page }: { page: Page } = await next;
      next = page.hasMore ? fetchPage(page.cursor) : null;
      // A failure surfaces at the `await` above, unless the caller has given up by then.
      next?.catch(() => undefined);
      yield page;
    }
  }
}
