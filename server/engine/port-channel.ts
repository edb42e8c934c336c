import type { MessagePort, Worker } from 'node:worker_threads';
import type { Channel } from '../../shared/rpc/channel.ts';

/** A channel to another thread. It never closes, because a lost thread ends the engine. */
export function portChannel(port: MessagePort | Worker): Channel {
  return {
    open: (onMessage) => void port.on('message', onMessage),
    send: (message) => port.postMessage(message),
    close: () => {},
  };
}
