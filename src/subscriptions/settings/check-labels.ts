import { checkText, MAX_LABEL_LENGTH } from '../../model/names.js';
import type { SubscriptionSettings } from '../../model/subscription.js';
import { type UserError, userError } from '../../model/user-error.js';

const MAX_DESCRIPTION_LENGTH = 2000;

export function checkLabels({ name, description }: SubscriptionSettings): UserError[] {
  return [
    ...(name === null ? [] : checkText(name, ['name'], MAX_LABEL_LENGTH)),
    ...checkDescription(description ?? ''),
  ];
}

/** Unlike a name, a description may be blank or have several lines. */
function checkDescription(description: string): UserError[] {
  const oneLine = description.replace(/[\t\n\r]/g, ' ');
  if (oneLine.length > MAX_DESCRIPTION_LENGTH) {
    const message = `This has ${oneLine.length} characters. Use at most ${MAX_DESCRIPTION_LENGTH}.`;
    return [userError('TOO_LARGE', ['description'], message)];
  }
  return oneLine.trim() === '' ? [] : checkText(oneLine, ['description'], MAX_DESCRIPTION_LENGTH);
}
