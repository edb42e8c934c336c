import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open, readFile, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quoteWords } from '../../shared/launch/shell-words.ts';
import type { EngineFolder, LaunchRecord } from './engine-folder.ts';

/*
 * The submit command runs in a session of its own and reports through files, so it is not disturbed when the
 * metadata server dies. The shell claims the launch itself: a server that dies before the claim has submitted
 * nothing, and one that repeats the launch after it submits nothing. A job that is accepted only after it was
 * stopped is cancelled by the shell too.
 */
const LAUNCHER = `
folder=$1 script=$2 node=$3 cancel=$4
shift 4
trap : TERM
if ! (set -C; printf '{"version":1,"pid":%d,"hostname":%s}' $$ "$node" >"$folder/launcher.json") 2>/dev/null; then
  if [ -e "$folder/status.json" ] || [ -e "$folder/ended.json" ]; then rm -f -- "$script"; fi
  exit 0
fi
"$@" >"$folder/stdout" 2>"$folder/stderr"
status=$?
rm -f -- "$script"
printf '{"version":1,"status":%d}' $status >"$folder/status.json"
if [ -e "$folder/ended.json" ]; then eval "$cancel"; fi
`;

/** How long a launcher has to end its ranks before it is killed. */
const STOP_MS = 4000;

export async function startLauncher(
  folder: EngineFolder,
  record: LaunchRecord,
  words: string[],
  cancelCommand: string[],
  env: NodeJS.ProcessEnv,
): Promise<void> {
  if (process.platform === 'win32') return startWithoutShell(folder, words, env);
  const args = [
    folder.path,
    record.scriptPath,
    JSON.stringify(hostname()),
    record.kind === 'batch' ? quoteWords(cancelCommand) : '',
    ...words,
  ];
  const child = spawn('/bin/sh', ['-c', LAUNCHER, 'farglass', ...args], {
    cwd: record.logDirectory,
    env,
    detached: true,
    stdio: 'ignore',
  });
  child.unref();
  await once(child, 'spawn');
}

async function startWithoutShell(folder: EngineFolder, words: string[], env: NodeJS.ProcessEnv): Promise<void> {
  const log = await open(join(folder.path, 'stderr'), 'a');
  const child = spawn(words[0], words.slice(1), { env, stdio: ['ignore', log.fd, log.fd], windowsHide: true });
  child.on(
    'exit',
    (code) => void folder.writeOnce('status.json', { version: 1, status: code ?? 1 }).catch(() => false),
  );
  await once(child, 'spawn').finally(() => log.close());
  await folder.writeOnce('launcher.json', { version: 1, pid: child.pid ?? 0, hostname: hostname() });
}

/** Takes the claim, so that a launcher still on its way runs nothing, or else waits until its claim can be read. */
export async function forestallLauncher(folder: EngineFolder): Promise<void> {
  const taken = await folder.writeOnce('launcher.json', { version: 1, pid: 0, hostname: hostname() });
  for (let tries = 0; !taken && tries < 40 && !(await folder.read('launcher.json')); tries++) await sleep(25);
}

/** A process number means nothing on another node. */
export async function launcherState(folder: EngineFolder): Promise<'unclaimed' | 'alive' | 'elsewhere' | 'gone'> {
  if (await folder.read('status.json')) return 'gone';
  const launcher = await folder.read('launcher.json');
  if (!launcher) return 'unclaimed';
  if (launcher.hostname !== hostname()) return 'elsewhere';
  return (await isOurs(launcher.pid, folder)) ? 'alive' : 'gone';
}

/** Waits for the launcher on this node to end, and says whether it did. */
export async function launcherEnds(folder: EngineFolder, withinMs: number): Promise<boolean> {
  const deadline = Date.now() + withinMs;
  while ((await launcherState(folder)) === 'alive') {
    if (Date.now() >= deadline) return false;
    await sleep(25);
  }
  return true;
}

/** Ends the launcher on this node, and all that it started. */
export async function stopLauncher(folder: EngineFolder): Promise<void> {
  const launcher = await folder.read('launcher.json');
  if (!launcher || (await launcherState(folder)) !== 'alive') return;
  const group = process.platform === 'win32' ? launcher.pid : -launcher.pid;
  signal(group, 'SIGTERM');
  signal(group, 'SIGCONT');
  await launcherEnds(folder, STOP_MS);
  signal(group, 'SIGKILL');
}

/** Process numbers are used again, so where the system shows a command line it must name the folder. */
async function isOurs(pid: number, folder: EngineFolder): Promise<boolean> {
  if (!(pid > 1 && signal(pid, 0))) return false;
  if (!(await stat('/proc/self/cmdline').catch(() => undefined))) return true;
  return (await readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')).includes(folder.id);
}

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}
