import type { Sql } from './database/sql.js';
import type { TenantPositionRow } from './entities/tenant-position.entity.js';

/**
 * Returns each tenant's latest position, and holds its counter until the transaction ends. The lock
 * also guards the tenant's entities and idempotency keys. One order for all rules out deadlocks.
 */
export async function lockTenantHeads(sql: Sql, tenants: readonly string[]): Promise<Map<string, number>> {
  const rows = await sql.lockRows<TenantPositionRow>(
    'SELECT tenant, head FROM tenant_positions WHERE tenant IN (?) ORDER BY tenant',
    [tenants],
  );
  return new Map(rows.map(({ tenant, head }) => [tenant, head]));
}

export function saveTenantHeads(sql: Sql, heads: ReadonlyMap<string, number>): Promise<void> {
  return sql.insert(
    'tenant_positions',
    'tenant, head, tombstoneHorizon',
    [...heads].map(([tenant, head]) => [tenant, head, 0]),
    { key: ['tenant'], set: (incoming) => `head = ${incoming('head')}` },
  );
}

export async function readTenantPosition(sql: Sql, tenant: string): Promise<TenantPositionRow> {
  const [row] = await sql.rows<TenantPositionRow>('SELECT * FROM tenant_positions WHERE tenant = ?', [
    tenant,
  ]);
  return row!;
}
