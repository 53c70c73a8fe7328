import { parseExact } from '../../model/exact-json.js';
import { decodeText, EncodingError } from './decode-text.js';
import { LineError, ObjectSplitter, type ObjectText } from './object-splitter.js';

export interface InputObject {
  value: Record<string, unknown>;
  line: number;
  length: number;
}

/**
 * Streams the objects of JSON or JSON Lines, as many at a time as have arrived, so that a slow pipe
 * holds nothing back. Every object before a LineError is yielded first.
 */
export async function* readObjects(source: AsyncIterable<Buffer>): AsyncGenerator<InputObject[], undefined> {
  const splitter = new ObjectSplitter();
  try {
    for await (const text of decodeText(source)) {
      const objects: InputObject[] = [];
      try {
        for (const object of splitter.push(text)) objects.push(parse(object));
      } finally {
        yield objects;
      }
    }
  } catch (error) {
    throw error instanceof EncodingError ? new LineError(splitter.line, error.message) : error;
  }
  splitter.end();
}

function parse({ text, line }: ObjectText): InputObject {
  try {
    return { value: parseExact(text) as InputObject['value'], line, length: text.length };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const cause = error.message.replace(/(?: in JSON)? at position (\d+).*/, (_, position: string) => {
      const linesBefore = text.slice(0, Number(position)).split(/\r\n?|\n/).length - 1;
      return linesBefore === 0 ? ` at character ${Number(position) + 1}` : ` on line ${line + linesBefore}`;
    });
    const inBrief = cause.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ');
    throw new LineError(line, `This is not valid JSON (${inBrief}).`);
  }
}
