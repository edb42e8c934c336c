import { linkLost } from '../shared/errors.ts';
import type { AppMethods, WindowMethods } from '../shared/protocol/app.ts';
import type { PluginPageMethods } from '../shared/protocol/settings.ts';
import { socketChannel } from '../shared/rpc/channel.ts';
import type { Caller, Handlers } from '../shared/rpc/methods.ts';
import { Peer } from '../shared/rpc/peer.ts';

let peer: Peer<AppMethods, WindowMethods> | undefined;

/** The main process. */
export const app: Caller<AppMethods> = {
  call: (method, params, options) =>
    peer ? peer.call(method, params, options) : Promise.reject(linkLost('Farglass is not connected.')),
};

/** Opens the socket beside this page, whose address holds the secret. `closed` settles when the main process is gone. */
export async function connect(
  handlers: Handlers<WindowMethods & PluginPageMethods>,
): Promise<{ closed: Promise<Error> }> {
  const address = new URL('socket', location.href);
  address.protocol = 'ws:';
  const socket = new WebSocket(address);
  await new Promise((resolve, reject) => {
    socket.addEventListener('open', resolve);
    socket.addEventListener('error', () => reject(linkLost('Farglass is not running.')));
  });
  peer = new Peer<AppMethods, WindowMethods>(socketChannel(socket), handlers);
  return { closed: peer.closed };
}
