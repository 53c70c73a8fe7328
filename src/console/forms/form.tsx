import { createContext, type ReactNode, useEffect, useRef, useState } from 'react';
import type { ProblemFragment } from '../generated/graphql.js';
import { Banner } from '../ui/layout.js';
import { FieldProblem } from './read-text.js';

export interface Refusable {
  userErrors: ProblemFragment[];
}

/** Messages by the name of their field. Those under '' concern the whole form. */
type Problems = ReadonlyMap<string, string[]>;

export const ProblemsContext = createContext<Problems>(new Map());

export interface FormProps<Payload> {
  submit: string;
  isDangerous?: boolean;
  run: () => Promise<Payload>;
  onDone?: (payload: Payload) => void;
  onCancel?: () => void;
  children?: ReactNode;
}

/** Runs a mutation, and puts each refusal beside the field that it names. */
export function Form<Payload extends Refusable>(props: FormProps<Payload>): ReactNode {
  const { submit, isDangerous, run, onDone, onCancel, children } = props;
  const ref = useRef<HTMLFormElement>(null);
  const [problems, setProblems] = useState<Problems>(new Map());
  const [isBusy, setBusy] = useState(false);
  useEffect(() => showFirstProblem(ref.current!), [problems]);

  async function send(form: HTMLFormElement): Promise<void> {
    setBusy(true);
    try {
      refuseHalfFilled(form);
      const payload = await run();
      setProblems(byField(payload.userErrors, form));
      if (payload.userErrors.length === 0) onDone?.(payload);
    } catch (error) {
      const field = error instanceof FieldProblem ? [error.field] : null;
      setProblems(byField([{ field, message: (error as Error).message }], form));
    } finally {
      setBusy(false);
    }
  }

  return (
    <form
      ref={ref}
      className="stack"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) void send(event.currentTarget);
      }}
    >
      <ProblemsContext value={problems}>{children}</ProblemsContext>
      {problems.get('')?.map((message) => (
        <Banner key={message} tone="bad" title={message} />
      ))}
      <div className="form-actions">
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button className={isDangerous ? 'danger' : 'primary'} aria-disabled={isBusy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

/** A date without its time has the value '', which would pass for "none". */
function refuseHalfFilled(form: HTMLFormElement): void {
  const input = [...form.querySelectorAll('input')].find(({ validity }) => validity.badInput);
  const name = input?.closest<HTMLElement>('[data-field]')?.dataset.field;
  if (name) throw new FieldProblem(name, 'This is incomplete. Fill in every part, or clear it.');
}

/** Each goes to the field on the screen that covers the most of its path. */
function byField(errors: ProblemFragment[], form: HTMLFormElement): Problems {
  const names = [...form.querySelectorAll<HTMLElement>('[data-field]')].map(({ dataset }) => dataset.field!);
  names.sort((one, other) => other.length - one.length);
  const problems = new Map<string, string[]>();
  for (const { field, message } of errors) {
    const path = `${field?.join('.')}.`.replace(/^input\./, '');
    const name = names.find((each) => path.startsWith(`${each}.`)) ?? '';
    problems.set(name, [...(problems.get(name) ?? []), message]);
  }
  return problems;
}

function showFirstProblem(form: HTMLFormElement): void {
  const fields = [...form.querySelectorAll('.problem')].map((problem) => problem.closest('[data-field]')!);
  for (const field of fields) field.closest('details')?.setAttribute('open', '');
  fields[0]?.querySelector<HTMLElement>('input, select, textarea, button')?.focus();
}
