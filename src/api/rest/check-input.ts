/** Checks the shape of input. What the values mean is checked by the functions that GraphQL calls too. */
import { z } from 'zod';
import { isJsonObject } from '../../model/exact-json.js';
import { MAX_PAGE_SIZE } from '../../model/page.js';
import { suggestion } from '../../model/suggestion.js';
import { quote, type UserError, userError } from '../../model/user-error.js';
import { Refusal } from './problem.js';

const NO_PARAMETERS = z.strictObject({});
const MAX_UNKNOWN_NAMES = 20;

export const INTEGRATION_ID = z.string().describe("An integration's key implies it; an admin names it.");

export function pageSize(fallback: number): z.ZodType<number> {
  return z.coerce
    .number(`Give a whole number from 1 to ${MAX_PAGE_SIZE}.`)
    .int()
    .min(1)
    .max(MAX_PAGE_SIZE)
    .default(fallback);
}

export function checkBody<Schema extends z.ZodObject>(schema: Schema, body: unknown): z.output<Schema> {
  if (isJsonObject(body)) return check(schema, body);
  throw new Refusal([userError('INVALID', null, 'Send a JSON object as the body.')], 400);
}

/** A list is a parameter that is repeated. */
export function checkQuery(schema: z.ZodObject = NO_PARAMETERS, search: string): Record<string, unknown> {
  const given = new Map<string, string[]>();
  for (const [name, value] of new URLSearchParams(search))
    given.set(name, [...(given.get(name) ?? []), value]);

  const entries = [...given].map(([name, values]) => {
    const field: unknown = schema.shape[name];
    if ((field instanceof z.ZodOptional ? field.unwrap() : field) instanceof z.ZodArray)
      return [name, values];
    if (values.length === 1) return [name, values[0]];
    throw new Refusal([userError('INVALID', null, `${quote(name)} is given twice. Keep one.`)], 400);
  });
  return check(schema, Object.fromEntries(entries));
}

function check<Schema extends z.ZodObject>(schema: Schema, input: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? 'This is required.' : undefined),
  });
  if (!error) return data;
  throw new Refusal(
    error.issues.flatMap((issue) => errorsOf(issue, Object.keys(schema.shape))),
    400,
  );
}

/** No message repeats a value: it may be a secret. */
function errorsOf(issue: z.core.$ZodIssue, topNames: string[]): UserError[] {
  const field = issue.path.length === 0 ? null : issue.path.map(String);
  if (issue.code !== 'unrecognized_keys') return [userError('INVALID', field, issue.message)];
  return issue.keys.slice(0, MAX_UNKNOWN_NAMES).map((name) => {
    const hint = suggestion(name, field ? [] : topNames);
    return userError('INVALID', field, `${quote(name)} is not known here.${hint}`);
  });
}
