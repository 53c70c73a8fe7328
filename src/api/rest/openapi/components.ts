import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Turns zod schemas into JSON Schema, and collects those that have an `id` as the document's components. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  schemaOf(schema: z.ZodType): JsonSchema {
    // Within a wrapper, a schema that has an id becomes a reference even if it is the outermost.
    const converted = z.toJSONSchema(z.object({ schema }), { io: 'input', override: dropNoise });
    const { properties, $defs } = JSON.parse(
      JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/'),
    ) as JsonSchema;
    Object.assign(this.schemas, $defs);
    return properties!.schema as JsonSchema;
  }
}

/** Patterns that only spell out a format, and the bounds of JavaScript's numbers, tell a reader nothing. */
function dropNoise({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.format) delete jsonSchema.pattern;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}
