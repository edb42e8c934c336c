import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import type { LogOptions } from '../../shared/protocol/logs.ts';

export interface Startup {
  noconfig: boolean;
  config?: string;
  sessionFile?: string;
  debug?: LogOptions;
}

/** VisIt's flags that concern the user's folder, as this process was given them. */
export const startup: Startup = { noconfig: false };

export const STARTUP_HELP = `
VisIt's flags, for any command:
  -noconfig           read no saved settings and none of your host profiles
  -config FILE        use this file in place of the saved config
  -sessionfile FILE   start from a saved session
  -debug LEVEL        write .vlog files, from 1 (failures) to 5 (everything)
  -pid                put process ids in their names`;

/** Keeps these flags in `startup`, and returns the other words. A command-line parser would read them as letters. */
export function takeStartupFlags(words: readonly string[]): string[] {
  const { flags, rest } = parseStartupFlags(words);
  Object.assign(startup, flags);
  return rest;
}

export function parseStartupFlags(words: readonly string[]): { flags: Startup; rest: string[] } {
  const flags: Startup = { noconfig: false };
  const rest: string[] = [];
  let pid = false;
  const left = [...words];
  while (left.length > 0 && left[0] !== '--') {
    const word = left.shift() as string;
    if (word === '-noconfig') flags.noconfig = true;
    else if (word === '-pid') pid = true;
    else if (word === '-config') flags.config = existingFile(word, left.shift());
    else if (word === '-sessionfile') flags.sessionFile = existingFile(word, left.shift());
    else if (word === '-debug') flags.debug = debugLevel(left.shift());
    else rest.push(word);
  }
  if (flags.debug) flags.debug.pid = pid;
  return { flags, rest: [...rest, ...left] };
}

/** For the command line of a second start, which only hands its files to the running app. */
export function withoutStartupFlags(words: readonly string[]): string[] {
  return words.filter((_word, at) => !['-config', '-sessionfile', '-debug'].includes(words[at - 1]));
}

/** The words that give another process the same flags. */
export function startupWords({ noconfig, config, sessionFile, debug }: Startup = startup): string[] {
  return [
    noconfig ? ['-noconfig'] : [],
    config ? ['-config', config] : [],
    sessionFile ? ['-sessionfile', sessionFile] : [],
    debug ? ['-debug', `${debug.level}${debug.buffered ? 'b' : ''}`] : [],
    debug?.pid ? ['-pid'] : [],
  ].flat();
}

function existingFile(flag: string, path?: string): string {
  if (!path) throw new FarglassError(`${flag} needs the name of a file.`);
  if (!existsSync(path)) throw new FarglassError(`There is no file ${resolve(path)}, which ${flag} names.`);
  return resolve(path);
}

function debugLevel(text?: string): LogOptions {
  const [, level, buffered] = /^([1-5])(b?)$/.exec(text ?? '') ?? [];
  if (!level) throw new FarglassError(`-debug needs a level from 1 to 5${text ? `, not "${text}"` : ''}.`);
  return { level: Number(level), buffered: buffered === 'b', pid: false };
}
