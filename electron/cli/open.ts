import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import { suggestPath } from '../../shared/mistyped-path.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { SIMULATION_EXTENSION } from '../../shared/simulations.ts';
import { suggest } from '../../shared/text.ts';
import { startApp } from '../app/app.ts';
import { packagePath } from '../paths.ts';
import { startupWords } from '../settings/startup.ts';
import { parseSourceAddress } from '../source-address.ts';
import { hasDisplay, showInBrowser } from '../web/show-in-browser.ts';
import { withJson, withSshConfig } from './options.ts';
import { onEndSignal } from './signals.ts';
import { printResult, say } from './terminal.ts';

interface OpenOptions {
  browser?: boolean;
  open: boolean;
  o?: string;
  sshConfig?: string;
  json?: boolean;
}

/** `farglass [SOURCE]`: the app itself. */
export function addOpenAction(program: Command): void {
  withSshConfig(withJson(program))
    .argument('[source]', '[HOST:]PATH to open in the window')
    .option('-o <source>', "the same, as VisIt's flag")
    .option('--browser', 'use a browser in place of the desktop window')
    .option('--no-open', "open nothing, and print the app's address")
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (named: string | undefined, options: OpenOptions) => {
      await refuseStrayWords(program);
      if (named && options.o) throw new FarglassError(`Give one source, not both ${named} and -o ${options.o}.`);
      // VisIt's flag may end in a reader's name, such as ",Silo_1.0". We tell the format from the file.
      const source = named ?? options.o?.replace(/,\w+_\d+\.\d+$/, '');
      if (source) await refuseMissingFile(source, program);
      if (options.browser || !options.open) return serve(source, options);
      const desktop = findElectron();
      if (typeof desktop === 'string') return runDesktop(desktop, source, options);
      say(`${desktop.cause}, so Farglass opens in your browser.`);
      return serve(source, options);
    });
}

/** They are let through so that a mistyped command is named, and not the first of its options. */
async function refuseStrayWords(program: Command): Promise<void> {
  const [first, second] = program.args;
  const option = program.args.find((word) => word.startsWith('-') && !existsSync(word));
  if (!option && !second) return;
  if (!first.startsWith('-')) await refuseMissingFile(first, program);
  if (option) {
    const known = program.options.map(({ long, short }) => long ?? short ?? '');
    throw new FarglassError(`There is no option ${option}.`, { hint: suggest(option, [...known, '--help', '-cli']) });
  }
  throw new FarglassError(`Give one source, not both ${first} and ${second}.`, {
    hint: "For numbered files, put quotes around their pattern: 'out_*.vtu'.",
  });
}

/** A mistyped command arrives here as a source. */
async function refuseMissingFile(source: string, program: Command): Promise<void> {
  const { host, path } = parseSourceAddress(source);
  if (host !== LOCAL_HOST || /^~|[*?]/.test(path) || path.endsWith(SIMULATION_EXTENSION) || existsSync(path)) return;
  if (!/^\w+$/.test(source))
    throw new FarglassError(`There is no file ${path}.`, { hint: await suggestPath(path, readdir) });
  const hint = suggest(
    source,
    program.commands.map((command) => command.name()),
  );
  throw new FarglassError(`There is no command or file "${source}".`, { hint });
}

function findElectron(): string | { cause: string } {
  if (!hasDisplay()) {
    return { cause: 'There is no display for the Electron window' };
  }
  let entry: string;
  try {
    entry = createRequire(import.meta.url).resolve('electron');
  } catch {
    return { cause: 'Electron is not installed' };
  }
  // Loading the package downloads its binary the first time, and is noisy when that fails.
  const { stdout } = spawnSync(process.execPath, ['-p', 'require(process.argv[1])', entry], {
    encoding: 'utf8',
    timeout: 300_000,
  });
  const binary = stdout?.trim().split('\n').at(-1);
  return binary && existsSync(binary) ? binary : { cause: 'The Electron binary could not be downloaded' };
}

async function runDesktop(binary: string, source: string | undefined, options: OpenOptions): Promise<void> {
  const args = [
    packagePath(),
    ...(options.sshConfig ? [`--ssh-config=${resolve(options.sshConfig)}`] : []),
    ...startupWords(),
    ...(source ? ['--', source] : []),
  ];
  const { ELECTRON_RUN_AS_NODE: _dropped, ...env } = process.env;
  const child = spawn(binary, args, { stdio: 'inherit', env });
  let stopping = false;
  onEndSignal((signal) => {
    stopping = true;
    child.kill(signal);
  });
  const startedAt = Date.now();
  const [status] = await once(child, 'exit').catch(() => [1]);
  if (status === 0 || stopping) return;
  if (Date.now() - startedAt > 10_000)
    throw new FarglassError('The window ended unexpectedly.', { hint: 'Start Farglass again to get the scene back.' });
  say('The Electron window could not start, so Farglass opens in your browser.');
  await serve(source, options);
}

async function serve(source: string | undefined, options: OpenOptions): Promise<void> {
  let end!: (keepScene: boolean) => void;
  const ended = new Promise<boolean>((settle) => {
    end = settle;
  });
  const app = await startApp({ sshConfig: options.sshConfig, onQuit: () => end(false), onLeftRunning: say });
  // Being shut down by the system is not the user's choice to drop the scene.
  onEndSignal((signal) => end(signal !== 'SIGINT'));
  if (source) app.open(parseSourceAddress(source));
  const printAddress = (): void => printResult(options, { url: app.url }, app.url);
  if (options.open) {
    say('Farglass is running. Ctrl-C quits it and ends its jobs.');
    await showInBrowser(app, ended, () => {
      say('If no page has opened, give this address to a browser on this computer:');
      printAddress();
    });
  } else {
    printAddress();
  }
  await app.close({ keepScene: await ended });
}
