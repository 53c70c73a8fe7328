import { Ajv, type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

export interface SchemaViolation {
  path: string[];
  message: string;
}

export type SchemaCheck = (data: unknown) => SchemaViolation | null;

const OPTIONS: Options = {
  strict: false,
  logger: false,
  // Or every object would have a property named "constructor".
  ownProperties: true,
  // Or 19.99 would be no multiple of 0.01, as in binary floating point.
  multipleOfPrecision: 5,
};

/** Takes JSON Schema 2020-12, or draft-07 where `$schema` says so. Throws if the schema is not valid. */
export function compileSchema(schemaJson: string): SchemaCheck {
  const schema = JSON.parse(schemaJson) as Record<string, unknown>;
  const Validator = String(schema.$schema).includes('draft-07') ? Ajv : Ajv2020;
  const validate: ValidateFunction = addFormats.default(new Validator(OPTIONS)).compile(schema);
  if ('$async' in validate) throw new Error('"$async" is not supported');
  return (data) => {
    try {
      // Of a failed `anyOf`, the errors of its branches come first and its own last.
      return validate(data) ? null : violationOf(validate.errors!.at(-1)!);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { path: [], message: 'cannot be checked, because a "$ref" leads back to itself without end' };
    }
  };
}

function violationOf({ instancePath, message = 'is not valid', params }: ErrorObject): SchemaViolation {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const extra: unknown = params.additionalProperty ?? params.unevaluatedProperty;
  return typeof extra === 'string'
    ? { path: [...path, extra], message: 'is not allowed' }
    : { path, message };
}
