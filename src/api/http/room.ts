import type { Caller } from '../../model/access.js';
import { Fault } from '../../model/fault.js';
import { Semaphore } from '../../model/semaphore.js';
import { HttpFault } from './responses.js';

export const KIB = 1024;
export const MIB = 1024 * KIB;
const SMALL_BYTES = 16 * KIB;

interface RoomSize {
  requestBytes: number;
  /** Parsed JSON can take twenty times the space of its text, so only so much is worked on at once. */
  workingBytes: number;
  /** Received, and not yet answered. */
  heldBytes: number;
  /** Whether small requests take their turn too. */
  countsSmall: boolean;
  whenFull: () => Fault;
}

/** The memory for the requests of some callers. Whatever fills one room delays nobody in another. */
export class Room {
  readonly requestBytes: number;
  private readonly working: Semaphore;
  private held = 0;

  constructor(private readonly size: RoomSize) {
    this.requestBytes = size.requestBytes;
    this.working = new Semaphore(size.workingBytes);
  }

  /** What a body of this length counts for. */
  weightOf(length: number): number {
    return length > SMALL_BYTES ? length : this.size.countsSmall ? SMALL_BYTES : 0;
  }

  /** Returns the refusal if there is no space. */
  take(weight: number): Fault | null {
    if (this.held + weight > this.size.heldBytes) return this.size.whenFull();
    this.held += weight;
    return null;
  }

  giveBack(weight: number): void {
    this.held -= weight;
  }

  inTurn<Result>(weight: number, work: () => Promise<Result>): Promise<Result> {
    return weight === 0 ? work() : this.working.run(weight, work);
  }
}

const busy = (): Fault =>
  new Fault('UNAVAILABLE', 'The gateway has too many large requests under way. Try again in a moment.');

const PRODUCERS = new Room({
  requestBytes: 10 * MIB,
  workingBytes: 12 * MIB,
  heldBytes: 256 * MIB,
  countsSmall: false,
  whenFull: busy,
});

const STRANGERS = new Room({
  requestBytes: 64 * KIB,
  workingBytes: 256 * KIB,
  heldBytes: 16 * MIB,
  countsSmall: false,
  whenFull: busy,
});

/** A request can wait a minute for a receiver, so the rate limit alone does not bound how many are open. */
const INTEGRATION: RoomSize = {
  requestBytes: MIB,
  workingBytes: MIB,
  heldBytes: 16 * MIB,
  countsSmall: true,
  whenFull: () =>
    new HttpFault(
      'RATE_LIMITED',
      'This integration has too many requests under way. Wait for their answers.',
      429,
      { 'retry-after': '1' },
    ),
};

// The heap is the process's, so the rooms are too.
const integrationRooms = new Map<string, Room>();

export function roomOf(caller: Caller | null): Room {
  if (caller?.kind !== 'INTEGRATION') return caller ? PRODUCERS : STRANGERS;
  const room = integrationRooms.get(caller.integrationId) ?? new Room(INTEGRATION);
  integrationRooms.set(caller.integrationId, room);
  return room;
}
