import { statSync } from 'node:fs';
import Sequencer from '@jest/test-sequencer';

/** Below this size, a test file usually just runs the topics beside it on one gateway. */
const GATHERING_FILE_BYTES = 1700;

/** Jest starts with the largest files. That would leave these long ones to run alone at the end. */
export default class extends Sequencer {
  sort(tests) {
    const gathers = ({ path }) => statSync(path).size < GATHERING_FILE_BYTES;
    return super.sort(tests).toSorted((one, other) => gathers(other) - gathers(one));
  }
}
