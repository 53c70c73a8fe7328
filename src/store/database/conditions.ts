import type { SqlParameter } from './dialect.js';

/** Collects the terms of a WHERE clause with their parameters. */
export class Conditions {
  readonly parameters: SqlParameter[] = [];
  private readonly terms: string[] = [];

  and(term: string, ...parameters: SqlParameter[]): this {
    this.terms.push(`(${term})`);
    this.parameters.push(...parameters);
    return this;
  }

  /** Leaves the term out when its parameter is missing. */
  andIfSet(term: string, parameter: SqlParameter | undefined): this {
    return parameter == null ? this : this.and(term, parameter);
  }

  get text(): string {
    return this.terms.join(' AND ') || '1 = 1';
  }
}
