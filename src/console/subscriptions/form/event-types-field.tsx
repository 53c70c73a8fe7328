import type { ReactNode } from 'react';
import { useAll } from '../../api/queries.js';
import type { Binding } from '../../forms/draft.js';
import { TextField } from '../../forms/fields.js';
import { readList } from '../../forms/read-text.js';
import { EventTypeChoicesDocument } from '../../generated/graphql.js';
import { Loaded } from '../../ui/loaded.js';

/** The catalogue as a checklist, over the text that it edits. The text also takes what the catalogue lacks. */
export function EventTypesField(binding: Binding<string>): ReactNode {
  const catalogue = useAll(EventTypeChoicesDocument, {});
  const chosen = readList(binding.value);
  const isByPattern = (name: string): boolean =>
    chosen.some((pattern) => pattern.endsWith('*') && name.startsWith(pattern.slice(0, -1)));

  function checkbox(names: string[]): ReactNode {
    const free = names.filter((name) => !isByPattern(name));
    const others = chosen.filter((name) => !free.includes(name));
    return (
      <input
        type="checkbox"
        checked={free.every((name) => chosen.includes(name))}
        disabled={free.length === 0}
        onChange={({ target }) =>
          binding.onChange((target.checked ? [...others, ...free] : others).join(', '))
        }
      />
    );
  }

  return (
    <>
      <Loaded query={catalogue}>
        {(types) =>
          types.length > 0 && (
            <div className="checklist">
              {[...Map.groupBy(types, ({ group, name }) => group ?? name.split('.', 1)[0]!)].map(
                ([group, members]) => (
                  <div key={group} role="group" aria-label={group}>
                    <label className="check">
                      {checkbox(members.map(({ name }) => name))}
                      <strong>{group}</strong>
                    </label>
                    {members.map(({ name, description }) => (
                      <label key={name} className="check member">
                        {checkbox([name])}
                        <code>{name}</code>
                        {description && <span className="notes muted">{description}</span>}
                      </label>
                    ))}
                  </div>
                ),
              )}
            </div>
          )
        }
      </Loaded>
      <TextField
        label="Event types"
        rows={2}
        hint="Names or patterns, such as invoice.paid, invoice.* or *."
        {...binding}
      />
    </>
  );
}
