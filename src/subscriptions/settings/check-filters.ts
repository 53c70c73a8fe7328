import { checkName, checkPatterns, MAX_TENANT_CODE_LENGTH } from '../../model/names.js';
import { type UserError, userError } from '../../model/user-error.js';

const MAX_TENANTS = 1000;

export function checkEventTypes(eventTypes: readonly string[] | null): UserError[] {
  if (eventTypes?.length) return checkPatterns(eventTypes, ['eventTypes']);
  return [userError('INVALID', ['eventTypes'], 'Name at least one event type, or "*" for all of them.')];
}

export function checkTenants(tenants: readonly string[]): UserError[] {
  if (tenants.length === 0) {
    return [
      userError('INVALID', ['tenants'], 'An empty list matches nothing. Use null for every granted tenant.'),
    ];
  }
  if (tenants.length > MAX_TENANTS) {
    return [
      userError(
        'TOO_LARGE',
        ['tenants'],
        `Name at most ${MAX_TENANTS} tenants, or use null for every granted one.`,
      ),
    ];
  }
  return tenants.flatMap((code, index) => checkName(code, ['tenants', index], MAX_TENANT_CODE_LENGTH));
}
