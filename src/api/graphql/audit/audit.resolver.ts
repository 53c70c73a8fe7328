import { Args, Ctx, ID, Resolver } from 'type-graphql';
import { readAuditLog } from '../../../access/read-audit-log.js';
import { timeOfId } from '../../../model/ids.js';
import type { Page } from '../../../model/page.js';
import { ADMIN, OptionalArg, QueryFor } from '../common/decorators.js';
import { PageArgs } from '../common/page.type.js';
import type { Context } from '../context.js';
import { AuditEntryConnection, AuditEntryType } from './audit.type.js';

@Resolver()
export class AuditResolver {
  @QueryFor(
    ADMIN,
    () => AuditEntryConnection,
    'Who changed what, revealed a secret or redelivered. Newest first.',
  )
  async auditLog(
    @Ctx() { services }: Context,
    @OptionalArg('integrationId', () => ID, 'Only what concerned this integration.')
    integrationId: string | null,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<AuditEntryType>> {
    const { nodes, pageInfo } = await readAuditLog(services, integrationId ?? null, page);
    return { nodes: nodes.map((entry) => ({ ...entry, occurredAt: timeOfId(entry.id) })), pageInfo };
  }
}
