import { mkdir } from 'node:fs/promises';
import { homedir, hostname } from 'node:os';
import { join } from 'node:path';
import {
  type Greeting,
  SITE_COMMAND_VARIABLE,
  SITE_RUN_SERVER,
  STATE_FOLDER_VARIABLE,
} from '../../shared/protocol/metadata.ts';
import { userName } from '../account.ts';

export async function makeGreeting(): Promise<Greeting> {
  const stateFolder = takeVariable(STATE_FOLDER_VARIABLE) ?? join(homedir(), '.farglass', 'state');
  await mkdir(stateFolder, { recursive: true, mode: 0o700 });
  const site = takeVariable(SITE_COMMAND_VARIABLE);
  const runtime = site ? [site, SITE_RUN_SERVER] : [process.execPath];
  return {
    user: userName(),
    home: homedir(),
    loginNode: hostname(),
    pid: process.pid,
    serverCommand: [...runtime, process.argv[1]],
    stateFolder,
  };
}

/** Removes it too, so that jobs do not inherit it. */
function takeVariable(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value || undefined;
}
