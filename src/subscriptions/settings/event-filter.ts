import type { EventFilter } from '../../model/event-filter.js';
import { nestsDeeperThan, stringifyExact } from '../../model/exact-json.js';
import { checkText, MAX_LABEL_LENGTH } from '../../model/names.js';
import { type FieldPath, under, type UserError, userError } from '../../model/user-error.js';

const MAX_CONDITIONS = 20;
const MAX_LIST_LENGTH = 100;
const MAX_VALUE_LENGTH = 1000;
/** Every process keeps every subscription in memory. */
const MAX_FILTER_LENGTH = 16 * 1024;

export interface DataConditionInput {
  path: string;
  oneOf?: readonly unknown[] | null;
  noneOf?: readonly unknown[] | null;
  greaterThan?: number | null;
  lessThan?: number | null;
}

export interface EventFilterInput {
  data?: readonly DataConditionInput[] | null;
  changedAttributes?: readonly string[] | null;
}

function isPlainValue(value: unknown): boolean {
  return !nestsDeeperThan(value, 0) && stringifyExact(value).length <= MAX_VALUE_LENGTH;
}

export function readFilter({ data, changedAttributes }: EventFilterInput): EventFilter {
  const texts = (values?: readonly unknown[] | null): string[] | null =>
    values?.filter(isPlainValue).map(stringifyExact) ?? null;
  return {
    data: (data ?? []).map(({ path, oneOf, noneOf, greaterThan = null, lessThan = null }) => ({
      path,
      oneOf: texts(oneOf),
      noneOf: texts(noneOf),
      greaterThan,
      lessThan,
    })),
    changedAttributes: changedAttributes ? [...changedAttributes] : null,
  };
}

export function checkFilter({ data, changedAttributes }: EventFilterInput): UserError[] {
  if (data && data.length > MAX_CONDITIONS)
    return [userError('TOO_LARGE', ['filter', 'data'], `Use at most ${MAX_CONDITIONS} conditions.`)];
  const errors = under(
    ['filter'],
    [
      ...(data ?? []).flatMap((condition, index) => under(['data', index], checkCondition(condition))),
      ...checkList(changedAttributes, 'changedAttributes', checkPath),
    ],
  );
  if (errors.length > 0 || stringifyExact({ data, changedAttributes }).length <= MAX_FILTER_LENGTH)
    return errors;
  return [
    userError('TOO_LARGE', ['filter'], `Use a filter of at most ${MAX_FILTER_LENGTH} characters as JSON.`),
  ];
}

function checkCondition({ path, oneOf, noneOf, greaterThan, lessThan }: DataConditionInput): UserError[] {
  if ((oneOf ?? noneOf ?? greaterThan ?? lessThan) == null) {
    return [
      userError('INVALID', null, 'This tests nothing. Set `oneOf`, `noneOf`, `greaterThan` or `lessThan`.'),
    ];
  }
  const checkValue = (value: unknown, field: FieldPath): UserError[] =>
    isPlainValue(value)
      ? []
      : [
          userError(
            'INVALID',
            field,
            `Use a string of up to ${MAX_VALUE_LENGTH} characters, a number, a boolean or null.`,
          ),
        ];
  return [
    ...checkPath(path, ['path']),
    ...checkList(oneOf, 'oneOf', checkValue),
    ...checkList(noneOf, 'noneOf', checkValue),
  ];
}

function checkPath(path: string, field: FieldPath): UserError[] {
  if (!path.split('.').includes('')) return checkText(path, field, MAX_LABEL_LENGTH);
  return [
    userError(
      'INVALID',
      field,
      'This path has an empty part. Join keys with single dots, such as "customer.country".',
    ),
  ];
}

function checkList<Item>(
  items: readonly Item[] | null | undefined,
  field: string,
  check: (item: Item, field: FieldPath) => UserError[],
): UserError[] {
  if (items == null) return [];
  if (items.length === 0 || items.length > MAX_LIST_LENGTH)
    return [userError('INVALID', [field], `Give 1 to ${MAX_LIST_LENGTH} items, or leave this out.`)];
  return items.flatMap((item, index) => check(item, [field, index]));
}
