import type { Call } from '../profile.js';
import { json, type JsonText } from './json-text.js';

/** For formats that always carry an object: the data, or only the entity's id when none is to be sent. */
export function dataOrId({ event, recipient }: Call, idName: string): JsonText {
  if (recipient.payloadMode === 'FULL' && event.dataJson !== null) return event.dataJson;
  return json(event.entity ? { [idName]: event.entity.id } : {});
}
