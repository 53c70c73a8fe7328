import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { memoize } from '../../src/model/lazy.js';

export const document = JSON.parse(
  readFileSync(new URL('../../schema/openapi.json', import.meta.url), 'utf8'),
);

const ajv = addFormats.default(new Ajv2020({ strict: false }));
ajv.addSchema({ components: document.components }, 'openapi');

const validatorOf = memoize((schema: object) =>
  ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"openapi#/'))),
);

/** Throws unless the value fits a schema of the document. */
export function checkAgainst(schema: object, value: unknown) {
  const validate = validatorOf(schema);
  if (!validate(value)) throw new Error(`Not as documented: ${ajv.errorsText(validate.errors)}`);
}

export function operationOf(method: string, path: string) {
  const template = Object.keys(document.paths).find((each) =>
    new RegExp(`^${each.replace(/\{\w+\}/g, '[^/]+')}$`).test(path.split('?')[0]),
  );
  return template && document.paths[template][method.toLowerCase()];
}
