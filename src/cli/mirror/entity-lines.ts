import type { EntityKey, EntityVersion, SyncedEntity } from '../../receiver/index.js';

const NEWLINE = 0x0a;
const DATA_MEMBER = ',"data":';
const CHUNK_BYTES = 2 ** 20;

/** A mirror's content in memory. Lines are buffers, so the heap's limit does not cap the data. */
export class EntityLines {
  /** Grows with every change. */
  revision = 0;
  private readonly entries = new Map<string, EntityVersion & { line: Buffer }>();

  get count(): number {
    return this.entries.size;
  }

  list(): Iterable<EntityVersion> {
    return this.entries.values();
  }

  upsert({ type, id, version, dataJson }: SyncedEntity): void {
    // The data is never parsed, so no number is rounded. JSON has line breaks only between its tokens.
    const data = (dataJson ?? 'null').replace(/[\r\n]+/g, ' ');
    const line = `${JSON.stringify({ type, id, version }).slice(0, -1)}${DATA_MEMBER}${data}}\n`;
    this.set({ type, id, version }, line);
  }

  remove(entity: EntityKey): void {
    if (this.entries.delete(keyOf(entity))) this.revision++;
  }

  /** Takes back what `chunks` gave. */
  async restore(chunks: AsyncIterable<Buffer>): Promise<void> {
    let rest = Buffer.alloc(0);
    for await (const chunk of chunks) {
      rest = Buffer.concat([rest, chunk]);
      for (let end; (end = rest.indexOf(NEWLINE) + 1) > 0; rest = rest.subarray(end)) {
        const head = rest.toString('utf8', 0, rest.indexOf(DATA_MEMBER));
        this.set(JSON.parse(`${head}}`) as EntityVersion, rest.toString('utf8', 0, end));
      }
    }
  }

  *chunks(): Generator<Buffer> {
    let lines: Buffer[] = [];
    let size = 0;
    for (const { line } of this.entries.values()) {
      lines.push(line);
      size += line.length;
      if (size < CHUNK_BYTES) continue;
      yield Buffer.concat(lines);
      [lines, size] = [[], 0];
    }
    yield Buffer.concat(lines);
  }

  private set({ type, id, version }: EntityVersion, line: string): void {
    this.entries.set(keyOf({ type, id }), { type, id, version, line: Buffer.from(line) });
    this.revision++;
  }
}

/** A type has no spaces. */
function keyOf({ type, id }: EntityKey): string {
  return `${type} ${id}`;
}
