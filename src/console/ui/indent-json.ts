const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
/** Deeper levels share one indent, so that the text cannot grow with the square of its depth. */
const MAX_DEPTH = 32;

/** The pieces of valid JSON text, indented. Nothing is parsed, so every number keeps its digits. */
export function indentJson(json: string): string[] {
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, MAX_DEPTH))}`;
  return (json.match(TOKEN) ?? []).map((token) => {
    if (token === '{' || token === '[') {
      depth++;
      return token + newLine();
    }
    if (token === '}' || token === ']') {
      depth--;
      return newLine() + token;
    }
    if (token === ',') return token + newLine();
    return token === ':' ? ': ' : token;
  });
}
