import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Starts the receiver for one run. `ask(question, stream)` takes the questions in main.js. */
export async function startReceiver({ signal, defer, abort }) {
  // Detached, so that Ctrl-C reaches the benchmark alone. It ends when the IPC channel closes.
  const child = fork(new URL('main.js', import.meta.url), { detached: true, execArgv: [] });
  const exited = once(child, 'exit').then(() => abort(new Error('The receiver ended.')), abort);
  defer(async () => {
    child.kill();
    await exited;
  });
  const [{ port }] = await once(child, 'message', { signal });

  const waiting = new Map();
  let nextId = 0;
  child.on('message', ({ id, answer }) => {
    waiting.get(id).resolve(answer);
    waiting.delete(id);
  });
  signal.addEventListener('abort', () => waiting.forEach(({ reject }) => reject(signal.reason)));

  const ask = (question, stream) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const id = nextId++;
      waiting.set(id, { resolve, reject });
      child.send({ id, question, stream: stream?.id });
    });
  return { pid: child.pid, origin: `http://127.0.0.1:${port}`, ask };
}
