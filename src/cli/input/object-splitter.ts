import { quote } from '../../model/user-error.js';
import { CommandError } from '../failure.js';

// These bound the memory and the stack. The gateway's own limits on an event are lower.
const MAX_OBJECT_LENGTH = 16 * 2 ** 20;
const MAX_DEPTH = 500;

// Besides blanks: the mark of a file that was appended to another, and the end mark that `copy` adds.
const FILLER = /[\s,\ufeff\u001a]/; // eslint-disable-line no-control-regex

export class LineError extends CommandError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export interface ObjectText {
  text: string;
  /** Where it starts, from 1. */
  line: number;
}

/**
 * Cuts a stream of text into its JSON objects, which stand one after another or in arrays, on one line
 * or many. It only counts brackets. An object that is plainly broken is cut off there, for the parser
 * to explain, so that it cannot swallow the rest of the input.
 */
export class ObjectSplitter {
  line = 1;
  private previous = '';
  private arrayLine: number | null = null;
  private object: ObjectText | null = null;
  private depth = 0;
  private lastToken = '';
  private inString = false;
  private isEscaped = false;

  *push(text: string): Generator<ObjectText, undefined> {
    let start = 0;
    for (let index = 0; index < text.length; index++) {
      const character = text[index]!;
      if (this.object === null) {
        start = index;
        this.readBetweenObjects(character, text, index);
      } else if (this.endsObject(character)) {
        yield { line: this.object.line, text: this.object.text + text.slice(start, index + 1) };
        this.object = null;
      }
      if (character === '\r' || (character === '\n' && this.previous !== '\r')) this.line++;
      this.previous = character;
    }
    if (this.object && (this.object.text += text.slice(start)).length > MAX_OBJECT_LENGTH) {
      throw new LineError(this.object.line, 'This object is over 16 MiB, far more than an event may be.');
    }
  }

  end(): void {
    if (this.object)
      throw new LineError(this.object.line, 'The input ends inside this object. Is it cut off?');
    if (this.arrayLine === null) return;
    throw new LineError(this.line, `The array from line ${this.arrayLine} has no "]". Is the input cut off?`);
  }

  private readBetweenObjects(character: string, text: string, index: number): void {
    if (character === '{') {
      this.object = { text: '', line: this.line };
      this.depth = 1;
      this.lastToken = character;
    } else if (character === (this.arrayLine === null ? '[' : ']')) {
      this.arrayLine = character === '[' ? this.line : null;
    } else if (!FILLER.test(character)) {
      const found = quote(text.slice(index, index + 40).replace(/[\r\n].*/s, ''));
      throw new LineError(this.line, `Expected a JSON object, which starts with "{", and found ${found}.`);
    }
  }

  private endsObject(character: string): boolean {
    if (this.inString) {
      this.inString = this.isEscaped || character !== '"';
      this.isEscaped = !this.isEscaped && character === '\\';
      return character === '\n' || character === '\r';
    }
    if (character <= ' ') return false;
    const isMisplaced = character === '{' && !':,['.includes(this.lastToken);
    this.lastToken = character;
    if (character === '"') this.inString = true;
    else if (character === '{' || character === '[') this.depth++;
    else if (character === '}' || character === ']') this.depth--;
    if (this.depth > MAX_DEPTH) throw new LineError(this.object!.line, 'This object is nested too deeply.');
    return this.depth === 0 || isMisplaced;
  }
}
