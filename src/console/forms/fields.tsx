import { type InputHTMLAttributes, type ReactNode, use, useId } from 'react';
import type { Binding } from './draft.js';
import { ProblemsContext } from './form.js';

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface Control {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

function useControl(name: string, hint: ReactNode): { control: Control; notes: ReactNode } {
  const id = useId();
  const problems = use(ProblemsContext).get(name) ?? [];
  const notes = (
    <div id={`${id}-notes`} className="notes">
      {problems.map((message, index) => (
        <p key={index} className="problem" role="alert">
          {message}
        </p>
      ))}
      {hint && <p className="muted">{hint}</p>}
    </div>
  );
  return { control: { id, 'aria-invalid': problems.length > 0, 'aria-describedby': `${id}-notes` }, notes };
}

type TextProps = Labelled &
  Binding<string> &
  Pick<InputHTMLAttributes<HTMLElement>, 'type' | 'placeholder' | 'readOnly' | 'inputMode' | 'onBlur'> & {
    /** Makes it a text area. */
    rows?: number;
  };

export function TextField({ label, hint, name, onChange, rows, ...attributes }: TextProps): ReactNode {
  const { control, notes } = useControl(name, hint);
  const Tag = rows ? 'textarea' : 'input';
  return (
    <div className="field" data-field={name}>
      <label htmlFor={control.id}>{label}</label>
      <Tag
        {...control}
        {...attributes}
        rows={rows}
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        onChange={({ target }) => onChange(target.value)}
      />
      {notes}
    </div>
  );
}

export type Choice<Value> = readonly [value: Value, label: string];

type SelectProps<Value> = Labelled & Binding<Value> & { choices: readonly Choice<NoInfer<Value>>[] };

export function SelectField<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { label, hint, name, value, onChange, choices } = props;
  const { control, notes } = useControl(name, hint);
  // A value from the address bar may be none of the choices, and must not pass for the first.
  const shown = choices.some(([each]) => each === value) ? choices : [[value, value] as const, ...choices];
  return (
    <div className="field" data-field={name}>
      <label htmlFor={control.id}>{label}</label>
      <select {...control} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {shown.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
      {notes}
    </div>
  );
}

export function CheckField({ label, hint, name, value, onChange }: Labelled & Binding<boolean>): ReactNode {
  const { control, notes } = useControl(name, hint);
  return (
    <div className="check" data-field={name}>
      <input
        {...control}
        type="checkbox"
        checked={value}
        onChange={({ target }) => onChange(target.checked)}
      />
      <label htmlFor={control.id}>{label}</label>
      {notes}
    </div>
  );
}

export function FieldGroup({
  label,
  hint,
  name,
  children,
}: Labelled & { name: string; children: ReactNode }): ReactNode {
  const { control, notes } = useControl(name, hint);
  return (
    <fieldset data-field={name} aria-describedby={control['aria-describedby']}>
      <legend>{label}</legend>
      <div className="stack tight">
        {notes}
        {children}
      </div>
    </fieldset>
  );
}
