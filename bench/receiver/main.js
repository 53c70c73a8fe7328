// The receiver's process. The path says how it behaves: /ok/<copy> counts the event and answers 200,
// /gone answers 410, and /hang never answers. Its parent asks for the counts over the IPC channel.
import { createServer } from 'node:net';
import { now } from '../clock.js';
import { messageReader } from '../http-messages.js';
import { Tally } from './tally.js';

const answer = (status) => Buffer.from(`HTTP/1.1 ${status}\r\ncontent-length: 0\r\n\r\n`);
const [OK, GONE, UNAVAILABLE] = ['200 OK', '410 Gone', '503 Service Unavailable'].map(answer);
const COUNTED_PATH = /^POST \/ok\/(\d+) /;
const MARK = /"mark":"(\d+):(\d+):([\d.]+)"/;
// Fifty hanging subscriptions connect at once, and a full backlog would delay the healthy one here.
const BACKLOG = 8192;

const tallies = [];
const tallyOf = (stream) => (tallies[stream] ??= new Tally());
const hanging = new Set();
let keepsHanging = true;
let strayCalls = 0;

function receive(socket, head, body) {
  const path = COUNTED_PATH.exec(head);
  const mark = path && MARK.exec(body);
  if (mark && head.includes('\r\nwebhook-signature: v1,')) {
    tallyOf(+mark[1]).count({ copy: +path[1], number: +mark[2], dueAt: +mark[3], arrivedAt: now() });
    socket.write(OK);
  } else if (head.startsWith('POST /hang ')) {
    if (keepsHanging) hanging.add(socket);
    else socket.write(UNAVAILABLE);
  } else {
    if (!head.startsWith('POST /gone ')) strayCalls++;
    socket.write(GONE);
  }
}

const questions = {
  counts: (stream) => tallyOf(stream).counts(),
  latencies: (stream) => tallyOf(stream).latencies(),
  hangingCalls: () => hanging.size,
  strayCalls: () => strayCalls,
  stopHanging() {
    keepsHanging = false;
    for (const socket of hanging) socket.write(UNAVAILABLE);
  },
};

const server = createServer({ noDelay: true }, (socket) => {
  socket.on(
    'data',
    messageReader((head, body) => receive(socket, head, body)),
  );
  // A sender resets the calls that it gives up on. If that costs an event, the tally shows it.
  socket.on('error', () => socket.destroy());
  socket.on('close', () => hanging.delete(socket));
});
server.listen({ host: '127.0.0.1', port: 0, backlog: BACKLOG }, () => process.send(server.address()));

process.on('message', ({ id, question, stream }) =>
  process.send({ id, answer: questions[question](stream) }),
);
process.on('disconnect', () => process.exit());
