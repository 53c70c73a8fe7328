import { Ajv, type ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

export interface SchemaViolation {
  path: string[];
  message: string;
}

export type SchemaCheck = (data: unknown) => SchemaViolation | null;

/** Takes JSON Schema 2020-12, or draft-07 where `$schema` says so. Throws if the schema is not valid. */
export function compileSchema(schemaJson: string): SchemaCheck {
  const schema = JSON.parse(schemaJson) as Record<string, unknown>;
  const Validator = String(schema.$schema).includes('draft-07') ? Ajv : Ajv2020;
  const ajv = addFormats.default(new Validator({ strict: false, logger: false }));
  const validate: ValidateFunction = ajv.compile(schema);
  if ('$async' in validate) throw new Error('"$async" is not supported');
  return (data) => {
    if (validate(data)) return null;
    const { instancePath, message, params } = validate.errors![0]!;
    const path = instancePath
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    if (typeof params.additionalProperty === 'string') path.push(params.additionalProperty);
    return { path, message: message ?? 'is not valid' };
  };
}
