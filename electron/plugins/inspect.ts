import { execFile } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { pluginCause } from '../../shared/plugins/failure.ts';
import { FUNCTION } from './description.ts';

const LOAD_SECONDS = 10;

const INSPECTOR = `
const { parentPort, workerData } = require('node:worker_threads');
const plain = (_key, value) => (typeof value === 'function' ? ${JSON.stringify(FUNCTION)} : value);
import(workerData).then((module) => parentPort.postMessage(JSON.stringify(module.default, plain) ?? 'null'));
`;

/** A module's default export as plain data. It is loaded in a thread of its own, where it can fail, hang or exit. */
export async function inspectModule(source: string, seconds = LOAD_SECONDS): Promise<unknown> {
  const workerData = `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
  // What it prints must not reach a command's JSON.
  const worker = new Worker(INSPECTOR, { eval: true, workerData, execArgv: [], stdout: true, stderr: true });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`it did not load within ${seconds} s`)), seconds * 1000);
      worker.on('message', (text: string) => resolve(JSON.parse(text)));
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('it ended before it had loaded')));
    });
  } catch (error) {
    throw new Error(await causeOf(error, source));
  } finally {
    clearTimeout(timer);
    void worker.terminate();
  }
}

async function causeOf(error: unknown, source: string): Promise<string> {
  const cause = pluginCause(error);
  const { name, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (/^ERR_(INVALID_URL|UNSUPPORTED_RESOLVE_REQUEST|MODULE_NOT_FOUND)$/.test(code ?? '')) {
    return 'it imports another file or a package, but a plugin is one file that imports only node: modules';
  }
  const line = name === 'SyntaxError' ? await syntaxErrorLine(source) : undefined;
  return line ? `${cause} (line ${line})` : cause;
}

/** A failed import does not say where the mistake is, and `node --check` does. */
function syntaxErrorLine(source: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const child = execFile(process.execPath, ['--input-type=module', '--check'], { env }, (_error, _output, errors) =>
      resolve(/^\[stdin\]:(\d+)/.exec(errors)?.[1]),
    );
    child.stdin?.on('error', () => undefined).end(source);
  });
}
