import { open, readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { LOG_NAME } from '../../shared/logs/log-file.ts';
import type { HostLogMethods } from '../../shared/protocol/logs.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { startServerLog } from './server-log.ts';

const SHOWN_BYTES = 256 * 2 ** 10;

export const logHandlers: Handlers<HostLogMethods> = {
  'logs.start': (options) => startServerLog(options, { component: 'mdserver' }),

  async 'logs.list'({ folder = homedir() }) {
    const names = (await readdir(folder)).filter((name) => LOG_NAME.test(name)).sort();
    const found = await Promise.all(
      names.map(async (name) => {
        const status = await stat(join(folder, name)).catch(() => undefined);
        return status?.isFile() ? [{ name, bytes: status.size, modifiedMs: status.mtimeMs }] : [];
      }),
    );
    return { folder, files: found.flat() };
  },

  async 'logs.read'({ folder = homedir(), name }) {
    if (!LOG_NAME.test(name)) throw new FarglassError(`"${name}" is not the name of a debug log.`);
    const file = await open(join(folder, name));
    try {
      const start = Math.max(0, (await file.stat()).size - SHOWN_BYTES);
      const { buffer, bytesRead } = await file.read(Buffer.alloc(SHOWN_BYTES), 0, SHOWN_BYTES, start);
      const firstLine = start > 0 ? buffer.indexOf('\n') + 1 : 0;
      return { text: buffer.toString('utf8', firstLine, bytesRead), skippedBytes: start + firstLine };
    } finally {
      await file.close();
    }
  },
};
