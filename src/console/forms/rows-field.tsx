import type { ReactNode } from 'react';
import { Icon } from '../ui/icon.js';
import { type Binding, type Draft, draftOf } from './draft.js';
import { FieldGroup } from './fields.js';

interface RowsProps<Row> extends Binding<Row[]> {
  label: string;
  hint?: ReactNode;
  /** What one row is, such as "header". */
  noun: string;
  blank: Row;
  children: (row: Draft<Row>) => ReactNode;
}

/** A list of objects, with a line of fields for each. */
export function RowsField<Row extends object>(props: RowsProps<Row>): ReactNode {
  const { name, value: rows, onChange, label, hint, noun, blank, children } = props;
  return (
    <FieldGroup name={name} label={label} hint={hint}>
      {rows.map((value, index) => (
        <div key={index} className="field-row" role="group" aria-label={`${noun} ${index + 1}`}>
          {children(
            draftOf({ name: `${name}.${index}`, value, onChange: (row) => onChange(rows.with(index, row)) }),
          )}
          <button
            type="button"
            className="quiet"
            aria-label={`Remove ${noun} ${index + 1}`}
            onClick={() => onChange(rows.toSpliced(index, 1))}
          >
            <Icon name="close" />
          </button>
        </div>
      ))}
      <div>
        <button type="button" className="small" onClick={() => onChange([...rows, blank])}>
          Add {noun}
        </button>
      </div>
    </FieldGroup>
  );
}
