import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { FarglassError } from '../../shared/errors.ts';
import { findChromium, QUIET_SOFTWARE_FLAGS } from './browsers.ts';
import { writeEntryPage } from './entry-page.ts';

export interface HiddenPage {
  /** Resolves with the cause when the page is gone. */
  ended: Promise<Error>;
  close(): Promise<void>;
}

export type OpenHiddenPage = (address: string) => Promise<HiddenPage>;

function requireChromium(): string {
  const program = findChromium();
  if (program) return program;
  throw new FarglassError('Drawing without a window needs Chromium, Chrome or Edge, and none was found.', {
    hint: 'Install one, or set FARGLASS_CHROMIUM to its path.',
  });
}

export const openInHeadlessBrowser: OpenHiddenPage = async (address) => {
  const program = requireChromium();
  const entry = await writeEntryPage(address, tmpdir());
  const flags = [
    '--headless',
    ...QUIET_SOFTWARE_FLAGS,
    `--user-data-dir=${join(entry.folder, 'profile')}`,
    // The browser quits when this pipe closes, so it cannot outlive us even if we are killed.
    '--remote-debugging-pipe',
    // Chromium does not start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const child = spawn(program, [...flags, entry.url], { stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'] });
  let log = '';
  child.stderr?.on('data', (chunk: Buffer) => {
    log = (log + chunk).slice(-1000);
  });
  const ended = new Promise<Error>((resolve) => {
    child.on('error', (error) => resolve(new FarglassError(`Could not start ${program}: ${error.message}.`)));
    child.on('exit', (status, signal) =>
      resolve(
        new FarglassError(`${program} ended (${signal ?? `status ${status}`}) before it drew.`, { details: log }),
      ),
    );
  });
  return {
    ended,
    async close() {
      (child.stdio[3] as Writable | undefined)?.destroy();
      const impatience = setTimeout(() => child.kill('SIGKILL'), 3000);
      await ended;
      clearTimeout(impatience);
      for (const stream of child.stdio) stream?.destroy();
      await entry.remove();
    },
  };
};
