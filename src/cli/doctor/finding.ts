import { describeError, StartError } from '../../model/fault.js';

export interface Finding {
  check: string;
  status: 'ok' | 'warning' | 'failed';
  message: string;
}

export const ok = (check: string, message: string): Finding => ({ check, status: 'ok', message });
export const warning = (check: string, message: string): Finding => ({ check, status: 'warning', message });
export const failed = (check: string, message: string): Finding => ({ check, status: 'failed', message });

/** Whatever stops a check is its finding, and the other checks still run. */
export function failedWith(check: string, error: unknown): Finding {
  return failed(check, error instanceof StartError ? error.message : describeError(error));
}

export function isOlderThan(version: string, minimum: string): boolean {
  return version.localeCompare(minimum, 'en', { numeric: true }) < 0;
}
