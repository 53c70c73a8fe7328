// Writes src/console/generated/: the operations' types from the schema, and the manual's verifiers.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { preset } from '@graphql-codegen/client-preset';
import { codegen } from '@graphql-codegen/core';
import { buildSchema, parse } from 'graphql';
import { projectRoot } from '../launcher/project.js';

const SOURCES = join(projectRoot, 'src/console');
const OUTPUT = join(SOURCES, 'generated');

const read = (...path) => readFileSync(join(...path), 'utf8');
const schemaText = read(projectRoot, 'schema/hookwell.graphql');
const schema = buildSchema(schemaText);

/** Fails on an operation that the schema does not allow. */
async function typedOperations() {
  const documents = readdirSync(SOURCES, { recursive: true })
    .filter((path) => path.endsWith('.graphql'))
    .sort()
    .map((location) => {
      const rawSDL = read(SOURCES, location);
      return { location, rawSDL, document: parse(rawSDL) };
    });
  const outputs = await preset.buildGeneratesSection({
    baseOutputDir: `${OUTPUT}/`,
    schema: parse(schemaText),
    schemaAst: schema,
    documents,
    plugins: [],
    pluginMap: {},
    presetConfig: { fragmentMasking: false },
    config: {
      documentMode: 'string',
      useTypeImports: true,
      scalars: { DateTime: 'string', JSON: 'unknown' },
    },
  });
  return codegen(outputs.find(({ filename }) => filename.endsWith('graphql.ts')));
}

/** The tests run these very snippets against real calls. */
function verifiers() {
  const sections = read(projectRoot, 'docs/profiles.md').split(/^#+ /m);
  const profiles = schema.getType('Profile').getValues();
  const snippets = [...profiles.map(({ name }) => name), 'Ed25519'].map((heading) => {
    const section = sections.find((text) => text.startsWith(`${heading}\n`));
    const code = section?.split('```js\n')[1]?.split('```')[0];
    if (!code) throw new Error(`docs/profiles.md has no js block under "${heading}".`);
    return [heading, code.trimEnd()];
  });
  return `export const VERIFIERS = ${JSON.stringify(Object.fromEntries(snippets), null, 2)};\n`;
}

mkdirSync(OUTPUT, { recursive: true });
writeFileSync(join(OUTPUT, 'graphql.ts'), await typedOperations());
writeFileSync(join(OUTPUT, 'verifiers.ts'), verifiers());
