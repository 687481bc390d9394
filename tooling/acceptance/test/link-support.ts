import { createServer } from 'node:http';
import { cleanup, Log, listen } from '@x/testkit';
import { WebSocket, WebSocketServer } from 'ws';
import { at, ourClient } from './support.js';

/** What a ref leads to, with every link followed and no metadata. */
export const documentOf = (ref) => new Promise((done) => void ref.load(done));

/** The same at a relay, through a new client that has nothing of its own to give it. */
export async function documentAt(url, path, options = {}) {
  const reader = ourClient(url, options);
  const document = await documentOf(at(reader, path));
  await reader.close();
  return document;
}

/** Writes nodes by soul through a client that then leaves. */
export async function seed(url, nodes, options = {}) {
  const writer = ourClient(url, options);
  await Promise.all(Object.entries(nodes).map(([soul, fields]) => writer.get(soul).write(fields)));
  await writer.close();
}

export const link = (soul) => ({ '#': soul });

/**
 * A link to a relay that works in whole frames. `sent` has what clients have sent. Each frame from the relay first
 * awaits `onFrame(text)`, which a test may set to delay it, or to `cut` the link there.
 */
export async function tap(url) {
  const server = createServer();
  const sockets = new Set();
  let isCut = false;
  const self = {
    url: (await listen(server)).url,
    sent: new Log('Frames to the relay'),
    onFrame: undefined,
    cut() {
      isCut = true;
      for (const socket of sockets) socket.terminate();
    },
    restore() {
      isCut = false;
    },
  };
  function carry(client) {
    client.on('error', () => {});
    const relay = new WebSocket(url).on('error', () => {});
    sockets.add(client).add(relay);
    let up = new Promise((opened) => relay.once('open', opened));
    let down = Promise.resolve();
    client.on('message', (data) => {
      self.sent.add(String(data));
      up = up.then(() => relay.send(String(data)));
    });
    relay.on('message', (data) => {
      down = down.then(async () => {
        await self.onFrame?.(String(data));
        // Waiting until the frame is written keeps a later cut from taking it along.
        await new Promise((written) => client.send(String(data), written));
      });
    });
    client.on('close', () => relay.terminate());
    relay.on('close', () => client.terminate());
  }
  new WebSocketServer({ server, verifyClient: () => !isCut }).on('connection', carry);
  cleanup(self.cut);
  return self;
}
