const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };

/** As `JSON.parse`, but `JSON.stringify` gives every number's digits back, in a browser with `JSON.rawJSON`. */
export function parseExact(text: string): unknown {
  return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
    rawJSON && typeof value === 'number' && context?.source && context.source !== String(value)
      ? rawJSON(context.source)
      : value,
  );
}
