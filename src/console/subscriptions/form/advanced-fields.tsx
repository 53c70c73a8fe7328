import type { ReactNode } from 'react';
import { type Draft, draftOf } from '../../forms/draft.js';
import { CheckField, type Choice, SelectField, TextField } from '../../forms/fields.js';
import { RowsField } from '../../forms/rows-field.js';
import { type Condition, TESTS } from '../conditions.js';
import { NO_RETRIES, type Values } from './values.js';

const BLANK_CONDITION: Condition = { path: '', test: 'oneOf', value: '' };

export function AdvancedFields({ draft: { values, bind } }: { draft: Draft<Values> }): ReactNode {
  const filter = draftOf(bind('filter'));
  return (
    <>
      <div className="pairs">
        <TextField
          label="Waits before retries"
          hint={`Seconds, such as 10, 60, 600. Or “${NO_RETRIES}”.`}
          placeholder="The profile’s"
          {...bind('retryDelaysSeconds')}
        />
        <TextField
          label="Timeout"
          hint="Seconds for a whole call, up to 60."
          placeholder="The profile’s"
          inputMode="numeric"
          {...bind('timeoutSeconds')}
        />
        <TextField
          label="Calls at once"
          hint="Over all workers."
          placeholder="Up to 64 on each worker"
          inputMode="numeric"
          {...bind('maxConcurrency')}
        />
        <TextField
          label="Calls a second"
          hint="Evenly spaced."
          placeholder="No limit"
          inputMode="numeric"
          {...bind('rateLimitPerSecond')}
        />
        <TextField
          label="Coalescing window"
          hint="Seconds in which updates to an entity become one thin notification."
          placeholder="Off"
          inputMode="numeric"
          {...bind('coalesceSeconds')}
        />
        {values.profile === 'ORTEC' && (
          <TextField
            label="API version"
            hint="In links to entities."
            placeholder="v1"
            {...bind('apiVersion')}
          />
        )}
      </div>
      <CheckField
        label="Keep each entity’s deliveries in order"
        hint="They go one at a time."
        {...bind('ordered')}
      />
      <CheckField
        label="Circuit breaker"
        hint="A dead receiver gets single probes, until one succeeds."
        {...bind('circuitBreaker')}
      />
      <CheckField
        label="Skip the integration’s own changes"
        hint="Keeps a two-way sync from looping."
        {...bind('skipOwnChanges')}
      />
      {values.profile === 'STANDARD' && (
        <CheckField
          label="Challenge a new URL"
          hint="It must prove that it has the secret before it is saved."
          {...bind('challenge')}
        />
      )}
      <RowsField
        label="Conditions on the data"
        hint="All must hold. A deletion always passes."
        noun="condition"
        blank={BLANK_CONDITION}
        {...filter.bind('data')}
      >
        {(row) => (
          <>
            <TextField label="Path" placeholder="customer.country" {...row.bind('path')} />
            <SelectField
              label="Test"
              choices={Object.entries(TESTS) as Choice<Condition['test']>[]}
              {...row.bind('test')}
            />
            <TextField
              label="Value"
              placeholder={row.values.test.endsWith('Of') ? '"NL", "BE"' : '100'}
              {...row.bind('value')}
            />
          </>
        )}
      </RowsField>
      <TextField
        label="Only when these attributes change"
        hint="Paths with commas between them. One must be in the event’s previous attributes."
        placeholder="Any"
        {...filter.bind('changedAttributes')}
      />
    </>
  );
}
