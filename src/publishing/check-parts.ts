/** The checks that events and imported entities share. Each adds to `errors`, with paths from the input's root. */
import type { Caller } from '../model/access.js';
import { nestsDeeperThan, stringifyExact } from '../model/exact-json.js';
import { describeError } from '../model/fault.js';
import { MAX_ID_LENGTH } from '../model/names.js';
import { OPERATIONS_TENANT } from '../model/operational-event.js';
import { type FieldPath, quote, type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DataInput } from './inputs.js';

export const MAX_BATCH = 1000;
export const MAX_EVENT_BYTES = 1024 * 1024;
export const MAX_JSON_DEPTH = 64;

export function checkBatchSize(count: number, argument: string): UserError[] {
  if (count === 0)
    return [userError('INVALID', [argument], `The list is empty. Give 1 to ${MAX_BATCH} ${argument}.`)];
  if (count <= MAX_BATCH) return [];
  return [
    userError(
      'TOO_LARGE',
      [argument],
      `The list has ${count} ${argument}. Send at most ${MAX_BATCH} at a time.`,
    ),
  ];
}

export function checkTenant(tenant: string, caller: Caller, view: DirectoryView): UserError[] {
  // Asked first, so that a publisher does not learn which other tenants exist.
  if (caller.kind === 'PUBLISHER' && caller.tenants?.includes(tenant) === false) {
    return [
      userError(
        'NOT_GRANTED',
        ['tenant'],
        `This key may not publish for ${quote(tenant)}. Use a key that may.`,
      ),
    ];
  }
  if (tenant === OPERATIONS_TENANT) {
    return [
      userError('NOT_GRANTED', ['tenant'], 'Only the gateway publishes in this tenant. Use one of your own.'),
    ];
  }
  if (view.activeTenant(tenant)) return [];
  const message = view.tenants.has(tenant)
    ? `The tenant ${quote(tenant)} was revoked. Restore it with tenantRestore.`
    : `There is no tenant ${quote(tenant)}. Create it with tenantCreate; case matters.`;
  return [userError('NOT_FOUND', ['tenant'], message)];
}

export function checkSourceVersion(version: string | null | undefined, field: FieldPath): UserError[] {
  if (version == null || (version.length <= MAX_ID_LENGTH && /^\d+$/.test(version))) return [];
  return [
    userError(
      'INVALID',
      field,
      `${quote(version)} is not a version. Use 1 to ${MAX_ID_LENGTH} decimal digits.`,
    ),
  ];
}

export function checkSize(bytes: number, input: DataInput): UserError[] {
  if (bytes <= MAX_EVENT_BYTES) return [];
  const message = `This takes ${bytes} bytes, and the limit is ${MAX_EVENT_BYTES} (1 MiB). Send less, or a link to it.`;
  return [userError('TOO_LARGE', [input.dataJson == null ? 'data' : 'dataJson'], message)];
}

export function jsonTextOf(value: unknown, field: string, errors: UserError[]): string | null {
  return value == null || isTooDeep(value, field, errors) ? null : stringifyExact(value);
}

export function dataJsonOf({ data, dataJson }: DataInput, errors: UserError[]): string | null {
  if (dataJson == null) return jsonTextOf(data, 'data', errors);
  const refuse = (message: string): void => void errors.push(userError('INVALID', ['dataJson'], message));
  if (data != null) refuse('Give either `data` or `dataJson`, not both.');
  if (!dataJson.isWellFormed())
    refuse('This has half of a surrogate pair, which UTF-8 cannot hold. Write it as a \\u escape.');
  // Too large is reported by the size check.
  if (dataJson.length > MAX_EVENT_BYTES) return dataJson;
  try {
    isTooDeep(JSON.parse(dataJson), 'dataJson', errors);
  } catch (error) {
    refuse(`This is not JSON (${describeError(error)}). Give one complete JSON value.`);
  }
  return dataJson;
}

function isTooDeep(value: unknown, field: string, errors: UserError[]): boolean {
  if (!nestsDeeperThan(value, MAX_JSON_DEPTH)) return false;
  errors.push(
    userError('TOO_LARGE', [field], `This nests deeper than ${MAX_JSON_DEPTH} levels. Flatten it.`),
  );
  return true;
}
