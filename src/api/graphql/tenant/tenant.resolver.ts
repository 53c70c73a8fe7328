import { Args, Ctx, Resolver } from 'type-graphql';
import {
  type TenantOutcome,
  createTenant,
  restoreTenant,
  revokeTenant,
  updateTenant,
} from '../../../access/tenants.js';
import type { Tenant } from '../../../model/access.js';
import { OPERATIONS_TENANT } from '../../../model/operational-event.js';
import { type Page, paginate } from '../../../model/page.js';
import { ADMIN, MutationFor, QueryFor, RequiredArg } from '../common/decorators.js';
import { PageArgs } from '../common/page.type.js';
import type { Context } from '../context.js';
import {
  TenantConnection,
  TenantCreateInput,
  TenantPayload,
  TenantType,
  TenantUpdateInput,
} from './tenant.type.js';

const CODE = RequiredArg('code', () => String, "The tenant's code.");

@Resolver()
export class TenantResolver {
  @QueryFor(ADMIN, () => TenantType, 'One tenant, also a revoked one.', { nullable: true })
  tenant(@Ctx() { services }: Context, @CODE code: string): Tenant | undefined {
    return services.directory.view.tenants.get(code);
  }

  @QueryFor(ADMIN, () => TenantConnection, 'By code, revoked ones too. The built-in `_hookwell` is left out.')
  tenants(@Ctx() { services }: Context, @Args(() => PageArgs) page: PageArgs): Page<Tenant> {
    const tenants = [...services.directory.view.tenants.values()].filter(
      ({ code }) => code !== OPERATIONS_TENANT,
    );
    return paginate(tenants, page, ({ code }) => code);
  }

  @MutationFor(ADMIN, () => TenantPayload, 'Creates a tenant.')
  tenantCreate(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => TenantCreateInput, 'The tenant.') input: TenantCreateInput,
  ): Promise<TenantOutcome> {
    return createTenant(services, caller, input);
  }

  @MutationFor(ADMIN, () => TenantPayload, 'Changes a tenant.')
  tenantUpdate(
    @Ctx() { services, caller }: Context,
    @CODE code: string,
    @RequiredArg('input', () => TenantUpdateInput, 'What to change.') input: TenantUpdateInput,
  ): Promise<TenantOutcome> {
    return updateTenant(services, caller, code, input);
  }

  @MutationFor(
    ADMIN,
    () => TenantPayload,
    'Refuses new events, and revokes every grant on the tenant. Its data stays.',
  )
  tenantRevoke(@Ctx() { services, caller }: Context, @CODE code: string): Promise<TenantOutcome> {
    return revokeTenant(services, caller, code);
  }

  @MutationFor(ADMIN, () => TenantPayload, 'Accepts events again. Grants must be set anew.')
  tenantRestore(@Ctx() { services, caller }: Context, @CODE code: string): Promise<TenantOutcome> {
    return restoreTenant(services, caller, code);
  }
}
