import { type ReactNode, useState } from 'react';
import { TextField } from '../forms/fields.js';
import { useSearch } from './links.js';

interface SearchFieldProps {
  label: string;
  /** Its name in the address. */
  name: string;
  placeholder?: string;
  type?: string;
  /** Between the address's text and the field's, where they differ. */
  convert?: { toField: (text: string) => string; toAddress: (text: string) => string | null };
}

/** A filter that goes into the address on Enter or on leaving it, and returns to the first page. */
export function SearchField({ convert, ...field }: SearchFieldProps): ReactNode {
  const [search, change] = useSearch();
  const saved = search[field.name] ?? '';
  const [typed, setTyped] = useState<{ over: string; text: string } | null>(null);
  // What was typed counts only until the address changes.
  if (typed && typed.over !== saved) setTyped(null);

  function apply(): void {
    if (!typed) return;
    const text = convert ? convert.toAddress(typed.text) : typed.text.trim();
    if ((text ?? '') !== saved) change({ [field.name]: text, after: null });
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      <TextField
        {...field}
        value={typed?.text ?? convert?.toField(saved) ?? saved}
        onChange={(text) => setTyped({ over: saved, text })}
        onBlur={apply}
      />
    </form>
  );
}
