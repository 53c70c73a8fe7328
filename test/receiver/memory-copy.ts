import { afterEach } from '@jest/globals';
import { SyncClient } from '../../src/receiver/index.js';

const clients = [];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.stop())));

/** A receiver's database, which outlives the clients that write to it. */
export class MemoryCopy {
  rows = new Map();
  cursor = null;
  writes = [];
  errors = [];
  /** Runs before and after each write. What it throws stands for a crash at that point. */
  interrupt = (_step) => {};

  get content() {
    return new Map([...this.rows].map(([key, { dataJson }]) => [key, dataJson]));
  }

  client({ url, key, tenant }, options = {}) {
    const client = new SyncClient({
      url,
      key,
      tenant,
      upsert: (entity) => this.write('upsert', entity, (name) => this.rows.set(name, entity)),
      remove: (entity) => this.write('remove', entity, (name) => this.rows.delete(name)),
      list: () => this.rows.values(),
      cursor: {
        load: () => this.cursor,
        save: async (cursor) => {
          await this.interrupt('before save');
          this.cursor = cursor;
          await this.interrupt('after save');
        },
      },
      onError: (error) => this.errors.push(error),
      ...options,
    });
    clients.push(client);
    return client;
  }

  private async write(action, { type, id }, change) {
    await this.interrupt(`before ${action}`);
    change(`${type} ${id}`);
    this.writes.push(`${action} ${type} ${id}`);
    await this.interrupt(`after ${action}`);
  }

  /** Fails once, the next time that this step comes. */
  crashAt(step) {
    this.interrupt = (reached) => {
      if (reached !== step) return;
      this.interrupt = () => {};
      throw new Error(`crash ${step}`);
    };
  }
}
