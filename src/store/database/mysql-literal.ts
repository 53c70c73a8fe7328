import type { SqlParameter } from './dialect.js';

/**
 * Within single quotes only two characters are special, given the character set and mode that every session
 * starts with. The driver also escapes double quotes, which JSON is full of: that took a tenth of a publish.
 */
export function mysqlLiteral(value: SqlParameter, depth = 0): string {
  if (typeof value === 'string') {
    return value.includes("'") || value.includes('\\')
      ? `'${value.replace(/['\\]/g, '$&$&')}'`
      : `'${value}'`;
  }
  if (value === null) return 'NULL';
  if (typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value)))
    return String(value);
  if (!Array.isArray(value))
    throw new Error('A parameter is neither text, a finite number, a boolean nor a list.');

  let list = '';
  for (const item of value as SqlParameter[])
    list += (list === '' ? '' : ',') + mysqlLiteral(item, depth + 1);
  return depth === 0 ? list : `(${list})`;
}
