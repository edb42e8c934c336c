import { linkLost, toFailure } from '../errors.ts';
import { decodeFrame, encodeFrame, FrameSplitter } from './frames.ts';

/** Carries whole messages in order, over a socket, a pipe or a thread's port. */
export interface Channel {
  open(onMessage: (message: unknown) => void, onClose: (cause: Error) => void): void;
  send(message: unknown): void;
  close(): void;
}

/** The part of a Node duplex stream that a channel needs. */
export interface ByteStream {
  write(bytes: Uint8Array): unknown;
  on(event: 'data', listener: (chunk: Uint8Array) => void): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  on(event: 'end' | 'close', listener: () => void): unknown;
  resume(): unknown;
  destroy(): unknown;
}

export function streamChannel(stream: ByteStream, maxFrameBytes?: number): Channel {
  return {
    open(onMessage, onClose) {
      const splitter = new FrameSplitter(maxFrameBytes);
      stream.on('data', (chunk) => {
        try {
          for (const frame of splitter.push(chunk)) onMessage(decodeFrame(frame));
        } catch (error) {
          onClose(linkLost(toFailure(error).message));
        }
      });
      stream.on('error', (error) => onClose(linkLost(`The connection failed: ${error.message}`)));
      stream.on('end', () => onClose(linkLost('The connection was closed.')));
      stream.on('close', () => onClose(linkLost('The connection was closed.')));
      stream.resume();
    },
    send: (message) => void stream.write(encodeFrame(message)),
    close: () => void stream.destroy(),
  };
}

/** What a browser's WebSocket and the `ws` package have in common. */
interface MessageSocket {
  binaryType: string;
  send(data: Uint8Array<ArrayBuffer>): void;
  close(): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close' | 'error', listener: () => void): void;
}

/** The socket must already be open. */
export function socketChannel(socket: MessageSocket): Channel {
  socket.binaryType = 'arraybuffer';
  return {
    open(onMessage, onClose) {
      socket.addEventListener('message', ({ data }) => {
        try {
          onMessage(decodeFrame(data instanceof ArrayBuffer ? new Uint8Array(data) : new Uint8Array()));
        } catch (error) {
          onClose(linkLost(toFailure(error).message));
        }
      });
      socket.addEventListener('close', () => onClose(linkLost('The connection to Farglass was closed.')));
      socket.addEventListener('error', () => onClose(linkLost('The connection to Farglass failed.')));
    },
    send: (message) => socket.send(encodeFrame(message)),
    close: () => socket.close(),
  };
}
