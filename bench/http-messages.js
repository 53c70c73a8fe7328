// The load and the receiver share two cores with what they measure, so they read HTTP/1.1 straight from
// the socket. This is enough for Node's server and undici's client, and for nothing else.

const CONTENT_LENGTH = /\r\ncontent-length: (\d+)/i;
const CHUNKED = /\r\ntransfer-encoding: chunked/i;

/** Returns a `data` listener that calls `onMessage(head, body)` with the text of each complete message. */
export function messageReader(onMessage) {
  let unread = '';
  return (bytes) => {
    // One character a byte, so that lengths can be used as they are.
    unread += bytes.latin1Slice();
    for (let headEnd; (headEnd = unread.indexOf('\r\n\r\n')) >= 0;) {
      const head = unread.slice(0, headEnd);
      const content = readContent(head, unread, headEnd + 4);
      if (!content) return;
      unread = unread.slice(content.end);
      onMessage(head, content.body);
    }
  };
}

/** Null until all of it has come. */
function readContent(head, text, start) {
  const length = CONTENT_LENGTH.exec(head)?.[1];
  if (length === undefined && CHUNKED.test(head)) return readChunks(text, start);
  const end = start + Number(length ?? 0);
  return end <= text.length ? { body: text.slice(start, end), end } : null;
}

function readChunks(text, start) {
  let body = '';
  for (let position = start; ;) {
    const sizeEnd = text.indexOf('\r\n', position);
    if (sizeEnd < 0) return null;
    const size = Number.parseInt(text.slice(position, sizeEnd), 16);
    position = sizeEnd + 2 + size + 2;
    if (position > text.length) return null;
    if (size === 0) return { body, end: position };
    body += text.slice(sizeEnd + 2, position - 2);
  }
}
