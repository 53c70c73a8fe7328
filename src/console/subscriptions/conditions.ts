import { FieldProblem, readJson } from '../forms/read-text.js';
import type { DataConditionInput, SubscriptionFragment } from '../generated/graphql.js';

export const TESTS = {
  oneOf: 'is one of',
  noneOf: 'is none of',
  greaterThan: 'is above',
  lessThan: 'is below',
};

export interface Condition {
  path: string;
  test: keyof typeof TESTS;
  value: string;
}

/** One for each test. All must hold, so splitting a condition keeps its meaning. */
export function conditionsOf(filter: SubscriptionFragment['filter'] | undefined): Condition[] {
  return (filter?.data ?? []).flatMap((condition) =>
    (Object.keys(TESTS) as Condition['test'][])
      .filter((test) => condition[test] !== null)
      .map((test) => {
        const value = [condition[test]].flat().map((each) => JSON.stringify(each));
        return { path: condition.path, test, value: value.join(', ') };
      }),
  );
}

export function readCondition({ path, test, value }: Condition, index: number): DataConditionInput {
  const field = `filter.data.${index}.value`;
  if (test === 'oneOf' || test === 'noneOf') {
    const advice = 'Give JSON values with commas between them, and text in double quotes: "NL", "BE", 3.';
    if (value.trim() === '') throw new FieldProblem(field, advice);
    return { path, [test]: readJson(`[${value}]`, field, advice) };
  }
  if (value.trim() === '' || !Number.isFinite(Number(value))) throw new FieldProblem(field, 'Give a number.');
  return { path, [test]: Number(value) };
}
