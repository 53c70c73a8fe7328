import { closest, distance } from 'fastest-levenshtein';
import { VARIABLES } from '../../settings/variables.js';
import { type Finding, warning } from './finding.js';

const OF_OTHER_COMMANDS = ['HOOKWELL_URL', 'HOOKWELL_KEY', 'HOOKWELL_SECRET', 'HOOKWELL_OUTBOX_URL'];
const KNOWN = [...Object.keys(VARIABLES.shape), ...OF_OTHER_COMMANDS];
const MAX_TYPOS = 4;

/** A misspelt setting is otherwise ignored, and its default taken without a word. */
export function checkNames(env: NodeJS.ProcessEnv): Finding[] {
  return Object.keys(env)
    .filter((name) => /^HOOKWELL_(?!TEST_)/.test(name) && !KNOWN.includes(name))
    .map((name) => {
      const nearest = closest(name, KNOWN);
      const hint = distance(name, nearest) <= MAX_TYPOS ? ` Did you mean ${nearest}?` : '';
      return warning('settings', `${name} is no setting of the gateway.${hint}`);
    });
}
