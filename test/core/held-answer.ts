/** A receiver's answer that keeps every call waiting until `release`. */
export function heldAnswer(status: number) {
  let release!: () => void;
  const released = new Promise<number>((resolve) => (release = () => resolve(status)));
  return { answer: () => released, release };
}
