import { useState } from 'react';

export interface Binding<Value> {
  /** The field's path in the mutation's input, by which the gateway's refusals find it. */
  name: string;
  value: Value;
  onChange: (value: Value) => void;
}

/** What has been typed into a form so far. */
export interface Draft<Values> {
  values: Values;
  bind: <Key extends keyof Values & string>(key: Key) => Binding<Values[Key]>;
}

export function useDraft<Values extends object>(initial: Values): Draft<Values> {
  const [value, onChange] = useState(initial);
  return draftOf({ name: '', value, onChange });
}

/** The draft of an object within another draft. */
export function draftOf<Values extends object>({ name, value, onChange }: Binding<Values>): Draft<Values> {
  return {
    values: value,
    bind: (key) => ({
      name: name === '' ? key : `${name}.${key}`,
      value: value[key],
      onChange: (next) => onChange({ ...value, [key]: next }),
    }),
  };
}
