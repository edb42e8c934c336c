import { randomUUID } from 'node:crypto';
import { access, constants } from 'node:fs/promises';
import { basename, delimiter, join } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { setupScript } from '../../shared/launch/plan.ts';
import { run } from './run.ts';

/** Sites put Slurm and MPI on the PATH in login profiles, which a command sent by ssh does not read. */
export async function loginEnvironment(setup: string[], base = process.env): Promise<NodeJS.ProcessEnv> {
  if (process.platform === 'win32') return base;
  const marker = randomUUID();
  const print = `echo ${marker}; /usr/bin/env -0; echo ${marker}`;
  const shell = base.SHELL || '/bin/sh';
  // A leading dash and a command on standard input are what sh, csh and fish all take for a login.
  const login = await run([shell], { env: base, argv0: `-${basename(shell)}`, input: `${print}\nexit\n` });
  const env = layOver(base, printedVariables(login.stdout, marker) ?? {});
  if (setup.length === 0) return env;

  const result = await run(['bash', '-c', [...setupScript(setup), print].join('\n')], { env, timeoutMs: 60_000 });
  const variables = printedVariables(result.stdout, marker);
  if (!variables) {
    throw new FarglassError("The host profile's set-up lines did not run to their end.", {
      code: 'setup-failed',
      details: result.stderr,
      hint: 'Correct them in the host profile. They are run by bash.',
    });
  }
  return layOver(env, variables);
}

export async function findProgram(name: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  for (const folder of (env.PATH ?? '').split(delimiter).filter(Boolean)) {
    try {
      await access(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {}
  }
  return undefined;
}

function printedVariables(output: string, marker: string): Record<string, string> | undefined {
  const [, listing, rest] = output.split(`${marker}\n`);
  if (rest === undefined) return undefined;
  const entries = listing.split('\0').filter((entry) => entry.indexOf('=') > 0);
  return Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2)));
}

/** A login profile may start the PATH afresh, which must not hide what was on it. */
function layOver(base: NodeJS.ProcessEnv, variables: Record<string, string>): NodeJS.ProcessEnv {
  const folders = [variables.PATH, base.PATH].flatMap((path) => path?.split(delimiter) ?? []);
  return { ...base, ...variables, PATH: [...new Set(folders)].join(delimiter) };
}
