/** Patterns are exact names, `prefix.*` (any depth below the prefix) or `*`. */
export function matchesPattern(pattern: string, name: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : pattern === name;
}

export function matchesAny(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => matchesPattern(pattern, name));
}

/** Whether some name matches both patterns. */
export function patternsOverlap(one: string, other: string): boolean {
  return matchesPattern(one, other) || matchesPattern(other, one);
}
