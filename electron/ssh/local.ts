import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { STATE_FOLDER_VARIABLE } from '../../shared/protocol/metadata.ts';
import { unpackedPath, userFolders } from '../paths.ts';
import { childExit, endChild } from './child.ts';
import { describeExit, keepTail, type Transport } from './transport.ts';

/** The metadata server as a child process on this machine. */
export function startLocalServer(): Transport {
  const child = spawn(process.execPath, [unpackedPath('dist', 'server', 'server.mjs'), 'metadata'], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', [STATE_FOLDER_VARIABLE]: join(userFolders().home, 'state') },
    // In a process group of its own, it outlives a Ctrl-C for long enough to end its engine.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const exited = childExit(child);
  return {
    name: 'local',
    stdin: child.stdin,
    stdout: child.stdout,
    errorText: keepTail(child.stderr),
    ended: exited.then(({ code, signal, error }) => ({ exit: error?.message ?? describeExit(code, signal) })),
    async forward(address, port, signal) {
      const socket = connect({ host: address, port, noDelay: true });
      try {
        await once(socket, 'connect', { signal });
        return socket;
      } catch (error) {
        socket.destroy();
        throw error;
      }
    },
    close: () => endChild(child, exited),
  };
}
