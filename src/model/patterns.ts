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

/** Every pattern that matches the name, for looking it up in an index of patterns. */
export function patternsMatching(name: string): string[] {
  const patterns = ['*', name];
  for (let dot = name.indexOf('.'); dot !== -1; dot = name.indexOf('.', dot + 1)) {
    patterns.push(`${name.slice(0, dot)}.*`);
  }
  return patterns;
}
