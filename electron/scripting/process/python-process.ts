import { type ChildProcess, type IOType, spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { FarglassError } from '../../../shared/errors.ts';
import { packagePath, unpackedPath } from '../../paths.ts';
import { getter, type ScriptFunctions } from '../calls.ts';
import { FUNCTIONS } from '../functions/all.ts';
import type { Session } from '../session/session.ts';
import { LINK_VARIABLE, serveLink } from './link.ts';

/** What `visit/_main.py` is to do. */
interface PythonTask {
  mode: 'script' | 'test' | 'window' | 'watch';
  /** Run first, in order. */
  startupFiles: string[];
  script?: string;
  args?: string[];
  /** Stay at the prompt afterwards. */
  interactive?: boolean;
  /** Convert the script from Python 2 even if it compiles as it is. */
  python2?: boolean;
}

interface PythonOptions {
  task: PythonTask;
  /** Besides VisIt's own. */
  functions?: ScriptFunctions;
  stdio: [IOType, IOType | number, IOType];
  directory?: string;
}

export interface PythonProcess {
  child: ChildProcess;
  /** The exit status, or the signal that ended it. */
  ended: Promise<number | NodeJS.Signals>;
}

/** The working folder must not come first on the path, where a user's own visit.py would hide the package. */
const START = [
  'import sys',
  'sys.version_info < (3, 8) and sys.exit("farglass: Scripts need Python 3.8 or newer. Set FARGLASS_PYTHON to one.")',
  'sys.path[:] = filter(None, sys.path)',
  '__import__("visit._main")._main.main()',
].join('; ');

const OUTPUT_WAIT_MS = 1000;

export const pythonFolder = (): string => unpackedPath('dist', 'python');

/** Runs the user's own Python on a session. */
export function startPython(session: Session, { task, functions, stdio, directory }: PythonOptions): PythonProcess {
  const program = process.env.FARGLASS_PYTHON || (process.platform === 'win32' ? 'python' : 'python3');
  const env = {
    ...process.env,
    PYTHONPATH: [pythonFolder(), process.env.PYTHONPATH].filter(Boolean).join(delimiter),
    [LINK_VARIABLE]: '3,4',
    _FARGLASS_COMMAND: JSON.stringify([process.execPath, packagePath('dist', 'cli.mjs')]),
    ...(stdio[1] === 'pipe' && { PYTHONUNBUFFERED: '1', PYTHONIOENCODING: 'utf-8:backslashreplace' }),
  };
  const child = spawn(program, ['-c', START], {
    env,
    cwd: directory,
    stdio: [...stdio, 'pipe', 'pipe'],
    windowsHide: stdio[0] !== 'inherit',
  });
  const pipes = { output: child.stdio[3] as Writable, input: child.stdio[4] as Readable };
  void serveLink(pipes, session, { ...FUNCTIONS, _task: getter('', {}, 'Any', () => task), ...functions });
  const ended = new Promise<number | NodeJS.Signals>((resolve, reject) => {
    child.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'ENOENT' ? 'it was not found' : error.message;
      reject(
        new FarglassError(`Scripts need ${program}, and ${cause}.`, {
          hint: 'Install Python 3.8 or newer, or set FARGLASS_PYTHON to its path.',
        }),
      );
    });
    child.on('exit', (status, signal) => {
      for (const pipe of Object.values(pipes)) pipe.destroy();
      // A process that the script left running may hold its output open.
      const impatience = setTimeout(resolve, OUTPUT_WAIT_MS, signal ?? status);
      child.on('close', () => {
        clearTimeout(impatience);
        resolve(signal ?? (status as number));
      });
    });
  });
  return { child, ended };
}
