import type { Clock } from '../model/clock.js';
import type { Database } from './database/database.js';
import type { Directory } from './directory/directory.js';
import type { Vault } from './vault.js';

/** What every feature needs in order to read and change stored state. */
export interface Store {
  database: Database;
  directory: Directory;
  vault: Vault;
  clock: Clock;
}
