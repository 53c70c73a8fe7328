// Writes the generated files in schema/. With --check it fails if one is stale, or breaks the released API.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges, lexicographicSortSchema, printSchema } from 'graphql';
import { buildApiSchema } from '../src/api/graphql/schema.js';
import { buildOpenApiDocument } from '../src/api/rest/openapi/document.js';

const SDL_FILE = 'schema/hookwell.graphql';
const OPENAPI_FILE = 'schema/openapi.json';
const RELEASED_FILE = 'schema/released.graphql';

const sdl = `${printSchema(lexicographicSortSchema(buildApiSchema()))}\n`;
const generated = new Map([
  [SDL_FILE, sdl],
  [OPENAPI_FILE, `${JSON.stringify(buildOpenApiDocument(), null, 2)}\n`],
]);

const breaks = existsSync(RELEASED_FILE)
  ? findBreakingChanges(buildSchema(readFileSync(RELEASED_FILE, 'utf8')), buildSchema(sdl))
  : [];
const problems = breaks.map(({ description }) => `This breaks the released API: ${description}`);

mkdirSync('schema', { recursive: true });
for (const [file, content] of generated) {
  if (!process.argv.includes('--check')) writeFileSync(file, content);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== content)
    problems.push(`${file} is stale. Run \`npm run schema\`.`);
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
