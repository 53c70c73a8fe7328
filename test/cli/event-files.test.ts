import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readObjects } from '../../src/cli/input/read-objects.js';
import { stringifyExact } from '../../src/model/exact-json.js';

const FIRST = '{"type":"a","data":{"name":"Zoë 😀 ਊ \\"}{\\\\","n":9007199254740993}}';
const SECOND = '{"type":"b","data":[{"price":0.1234567890123456789012345}]}';
const LINES = `${FIRST}\n${SECOND}\n`;

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

async function read(...pieces) {
  const objects = [];
  try {
    for await (const some of readObjects(Readable.from(pieces.map((piece) => Buffer.from(piece))))) {
      objects.push(...some);
    }
  } catch (error) {
    return { count: objects.length, line: error.line, message: error.message };
  }
  return objects.map(({ value }) => stringifyExact(value));
}

describe('a file gives the same events when it is saved', () => {
  const forms = {
    'as clean JSON Lines': LINES,
    'with a byte-order mark': `\ufeff${LINES}`,
    'as two such files joined': `\ufeff${FIRST}\n\ufeff${SECOND}\n`,
    'as UTF-16': utf16le(`\ufeff${LINES}`),
    'as big-endian UTF-16': utf16be(`\ufeff${LINES}`),
    'as UTF-16 without a mark': utf16le(LINES),
    'with CRLF': LINES.replaceAll('\n', '\r\n'),
    'with CR': LINES.replaceAll('\n', '\r'),
    'with blank lines and no last newline': `\n \n${FIRST}\n\t\n${SECOND}`,
    'as an array on one line': `[${FIRST},${SECOND}]`,
    'as an indented array': `[\n  ${FIRST.replace('"data":', '\n    "data": ')},\n  ${SECOND}\n]\n`,
  };

  test.each(Object.entries(forms))('%s, wherever a pipe cuts it', async (_, content) => {
    const bytes = Buffer.from(content);
    expect(await read(bytes)).toEqual([FIRST, SECOND]);
    expect(await read(...[...bytes].map((byte) => [byte]))).toEqual([FIRST, SECOND]);
  });
});

test('any objects come back as they were written, however they are indented', async () => {
  const objects = fc.array(fc.dictionary(fc.string(), fc.jsonValue()));
  await fc.assert(
    fc.asyncProperty(objects, fc.nat(4), async (values, indent) => {
      expect(await read(JSON.stringify(values, null, indent))).toEqual(
        values.map((each) => JSON.stringify(each)),
      );
    }),
    { seed: 1 },
  );
});

test.each([
  ['a missing brace', `{"type":"a"\n${LINES}`, 'not valid JSON'],
  ['a missing quote', `{"type":"a}\n${LINES}`, 'not valid JSON'],
  ['a single quote', `{'type': 'a'}\n${LINES}`, 'not valid JSON'],
  ['a line that is no object', `tenant,type\n${LINES}`, 'found "tenant,type"'],
  ['a legacy code page', Buffer.from('{"name":"Zoë"}\n', 'latin1'), 'Save the file as UTF-8'],
  ['nesting without end', `{"data":${'['.repeat(100_000)}`, 'nested too deeply'],
  ['a file that is cut off', '{"type":', 'cut off'],
  ['an array that is cut off', '[', 'has no "]"'],
])('%s is named by its line, after everything before it', async (_, bad, cause) => {
  const content = Buffer.concat([Buffer.from(`${FIRST}\r\n\r\n${SECOND}\r\n`), Buffer.from(bad)]);
  expect(await read(content)).toEqual({ count: 2, line: 4, message: expect.stringContaining(cause) });
});

test('an object without an end does not fill the memory', async () => {
  const pieces = ['{"data":"', ...Array(17).fill('x'.repeat(2 ** 20))];
  expect(await read(...pieces)).toEqual({ count: 0, line: 1, message: expect.stringContaining('16 MiB') });
});
