import { type FieldPath, quote, type UserError, userError } from './user-error.js';

export const MAX_TENANT_CODE_LENGTH = 128;
export const MAX_TYPE_LENGTH = 128;
export const MAX_ID_LENGTH = 255;
export const MAX_LABEL_LENGTH = 255;
const MAX_DESCRIPTION_LENGTH = 2000;
export const MAX_PATTERNS = 500;

const CONTROL_CHARACTER = /\p{Cc}/u;
const NOT_IN_A_NAME = /[\s*]/u;

/** Free text on one line, such as an id or a label. It is kept exactly as given. */
export function checkText(text: string, field: FieldPath, maxLength: number): UserError[] {
  if (text.trim() === '') return [userError('INVALID', field, 'This is empty. Give at least one character.')];
  if (text.length > maxLength) {
    return [userError('TOO_LARGE', field, `This has ${text.length} characters. Use at most ${maxLength}.`)];
  }
  if (CONTROL_CHARACTER.test(text) || !text.isWellFormed()) {
    return [
      userError('INVALID', field, `${quote(text)} has a control character or broken Unicode. Remove it.`),
    ];
  }
  return [];
}

export function checkLabel(label: string | null | undefined, field: FieldPath): UserError[] {
  return label == null ? [] : checkText(label, field, MAX_LABEL_LENGTH);
}

/** Unlike a label, a description may be blank or have several lines. */
export function checkDescription(description: string | null): UserError[] {
  const oneLine = (description ?? '').replace(/[\t\n\r]/g, ' ');
  if (oneLine.length > MAX_DESCRIPTION_LENGTH) {
    const message = `This has ${oneLine.length} characters. Use at most ${MAX_DESCRIPTION_LENGTH}.`;
    return [userError('TOO_LARGE', ['description'], message)];
  }
  return oneLine.trim() === '' ? [] : checkText(oneLine, ['description'], MAX_DESCRIPTION_LENGTH);
}

/** A tenant code, an event type or an entity type. */
export function checkName(name: string, field: FieldPath, maxLength = MAX_TYPE_LENGTH): UserError[] {
  const errors = checkText(name, field, maxLength);
  if (errors.length > 0 || !NOT_IN_A_NAME.test(name)) return errors;
  return [userError('INVALID', field, `${quote(name)} has a space or a "*". Write the name without them.`)];
}

/** A list of exact names, `prefix.*` and `*`. */
export function checkPatterns(patterns: readonly string[], field: FieldPath): UserError[] {
  if (patterns.length > MAX_PATTERNS) {
    return [
      userError('TOO_LARGE', field, `Use at most ${MAX_PATTERNS} patterns; "prefix.*" covers many names.`),
    ];
  }
  return patterns.flatMap((pattern, index) => {
    if (pattern === '*') return [];
    const name = pattern.endsWith('.*') ? pattern.slice(0, -2) : pattern;
    if (name !== '' && !name.includes('*')) return checkName(name, [...field, index]);
    const message = `${quote(pattern)} is not a pattern. Use an exact name, "prefix.*" or "*".`;
    return [userError('INVALID', [...field, index], message)];
  });
}
