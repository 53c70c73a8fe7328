import { connect } from 'node:net';
import { now } from '../clock.js';
import { messageReader } from '../http-messages.js';

const ANSWER_TIMEOUT_MS = 60_000;
/** Well below the 5 s after which Node's server closes an idle connection, perhaps under a new request. */
const LONGEST_IDLE_MS = 2000;

/** Posts requests to `publish` on kept-alive connections, one for each request in flight. */
export class Publisher {
  #idle = [];
  #sockets = new Set();
  #port;
  #head;

  constructor({ port, key }, signal) {
    this.#port = port;
    this.#head =
      `POST /graphql HTTP/1.1\r\nhost: 127.0.0.1:${port}\r\nauthorization: Bearer ${key}\r\n` +
      'content-type: application/json\r\ncontent-length: ';
    this.signal = signal;
    signal.addEventListener('abort', () => this.#sockets.forEach((socket) => socket.destroy()));
  }

  /** Rejects unless the events were accepted. Nothing is tried twice. */
  post(body) {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      const connection = this.#takeIdle() ?? this.#open();
      connection.request = { resolve, reject };
      connection.socket.write(`${this.#head}${body.length}\r\n\r\n${body}`, 'latin1');
    });
  }

  #takeIdle() {
    for (let connection; (connection = this.#idle.pop());) {
      if (connection.socket.writable && now() - connection.idleSince < LONGEST_IDLE_MS) return connection;
      connection.socket.destroy();
    }
    return null;
  }

  #open() {
    const socket = connect({
      host: '127.0.0.1',
      port: this.#port,
      noDelay: true,
      timeout: ANSWER_TIMEOUT_MS,
    });
    const connection = { socket, request: null, idleSince: 0 };
    const fail = (reason) => connection.request?.reject(new Error(`A publish failed: ${reason}`));
    const onAnswer = (head, body) => {
      if (head.startsWith('HTTP/1.1 200') && body.includes('"userErrors":[]') && !body.includes('"errors"')) {
        connection.request.resolve();
      } else {
        fail(`${head.split('\r\n', 1)[0]} ${body.slice(0, 500)}`);
      }
      connection.request = null;
      connection.idleSince = now();
      this.#idle.push(connection);
    };
    socket.on('data', messageReader(onAnswer));
    socket.on('timeout', () => socket.destroy(new Error(`no answer in ${ANSWER_TIMEOUT_MS / 1000} s`)));
    socket.on('error', (error) => fail(error.message));
    socket.on('close', () => {
      this.#sockets.delete(socket);
      fail('the connection closed');
    });
    this.#sockets.add(socket);
    return connection;
  }
}
