/** Bodies are joined from pieces of JSON text. The producer's data is never parsed, so no byte of it changes. */
export type JsonText = string;

export function json(value: string | number | boolean | object | null): JsonText {
  return JSON.stringify(value);
}

/** A member's name and its value as JSON text. A member whose value is null is left out. */
export type Member = readonly [name: string, value: JsonText | null];

export function jsonObject(members: readonly Member[]): JsonText {
  let text = '';
  for (const [name, value] of members) {
    if (value !== null) text += `${text === '' ? '' : ','}${json(name)}:${value}`;
  }
  return `{${text}}`;
}
