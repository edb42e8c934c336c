import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { FarglassError } from '../../../shared/errors.ts';
import { expandHome } from '../../paths.ts';
import { type ChildExit, childExit, endChild, killGroup } from '../child.ts';
import { configArguments, localAccount } from '../config/config-file.ts';
import { destinationArguments, type Hop } from '../config/hops.ts';
import { Askpass } from '../login/askpass.ts';
import type { Dialogue } from '../login/dialogue.ts';
import { asClause, type NeedsOpenSsh } from '../login/failures.ts';
import type { HostTarget } from '../target.ts';
import { describeExit, type Ending, lastLines, REMOTE_COMMAND, type Transport } from '../transport.ts';
import { explainOpenSshFailure } from './failure.ts';
import { isChatter, Prompts } from './prompts.ts';
import { SHARED_CHANNEL_OPEN, shareConnection } from './sharing.ts';

interface OpenSshRequest {
  target: HostTarget;
  hops: Hop[];
  sshConfig?: string;
  /** Why the built-in client gave way, if it did. */
  need?: NeedsOpenSsh;
}

/** ssh's own failures, as opposed to those of the remote command. */
const SSH_FAILED = 255;
const KEEPALIVES = 3;
const KEPT_LINES = 60;

/** The log tells how far the login is. The rest undoes what a config may ask for the sake of a terminal. */
function standardOptions({ hops, need }: OpenSshRequest, silenceSeconds: number): string[] {
  const hop = hops[hops.length - 1];
  const settings = [
    'RemoteCommand=none',
    'ClearAllForwardings=yes',
    'PermitLocalCommand=no',
    `ServerAliveInterval=${Math.ceil(silenceSeconds / KEEPALIVES)}`,
    `ServerAliveCountMax=${KEEPALIVES}`,
  ];
  if (need?.extra.kerberos) settings.push('GSSAPIAuthentication=yes');
  if (localAccount().homedir !== homedir()) {
    settings.push(`UserKnownHostsFile=${hop.userKnownHosts.map((file) => `"${file}"`).join(' ') || 'none'}`);
    for (const file of hop.identityFiles) if (existsSync(file)) settings.push(`IdentityFile="${file}"`);
  }
  return ['-v', '-T', '-x', ...settings.flatMap((setting) => ['-o', setting])];
}

function startFailure({ target, need }: OpenSshRequest, program: string, error: Error): FarglassError {
  if (need) return need;
  return new FarglassError(`Could not run ${program} to reach ${target.host}: ${error.message}.`, {
    code: 'needs-openssh',
    hint: target.sshCommand ? "Check the profile's SSH command." : 'Install the OpenSSH client.',
  });
}

/** Logs in through the installed ssh, or the profile's own command, which is given only the plainest options. */
export async function openOpenSshTransport(request: OpenSshRequest, dialogue: Dialogue): Promise<Transport> {
  const { target, hops, sshConfig } = request;
  const { deadline, timing } = dialogue.attempt;
  const hop = hops[hops.length - 1];
  const [program, ...leading] = target.sshCommand ?? ['ssh'];
  const sharing = target.sshCommand ? undefined : await shareConnection(hop);
  const words = [
    ...(target.sshCommand
      ? leading
      : [...standardOptions(request, timing.silenceSeconds), ...(sharing?.options ?? [])]),
    ...(target.sshCommand && !sshConfig ? [] : configArguments(sshConfig)),
    ...(target.gateway ? ['-J', target.gateway] : []),
    ...destinationArguments(target),
    target.host,
    REMOTE_COMMAND,
  ];

  const prompts = new Prompts(hops, target.sshCommand ? hop : hops[0], dialogue);
  if (target.sshCommand) dialogue.loggingIn(hop);
  else dialogue.connecting(hops[0]);
  // On Windows the helper would be a batch file, and cmd.exe would run what a server put in its prompt. There ssh asks
  // in a console of its own.
  const askpass =
    process.platform === 'win32' ? undefined : await Askpass.start((asked, signal) => prompts.answer(asked, signal));
  // In a session of its own, ssh has no terminal to prompt on, and a Ctrl-C leaves it up while the job is cancelled.
  const child = spawn(expandHome(program), words, askpass ? { env: askpass.environment, detached: true } : {});
  const exited = childExit(child);
  // Node discards a child's unread output when it exits, and that output may be the cause of a failure.
  const stdout = child.stdout.pipe(new PassThrough());

  const lines: string[] = [];
  let signalled = false;
  let isLoggedIn = false;
  const loggedIn = new Promise<undefined>((resolve) => {
    createInterface(child.stderr).on('line', (line) => {
      if (!isChatter(line) && lines.push(line) > KEPT_LINES) lines.shift();
      signalled ||= line.includes('rtype exit-signal');
      if (!isLoggedIn) prompts.follow(line);
      if (line.startsWith('debug1: Sending command: ') || SHARED_CHANNEL_OPEN.test(line)) resolve(undefined);
    });
    // Where there is no log, the first output shows that the login is over.
    child.stdin.write('echo\n');
    stdout.once('readable', () => stdout.readableLength > 0 && resolve(undefined));
  });

  try {
    const exit: ChildExit | undefined = await deadline.race(
      Promise.race([loggedIn, exited, askpass?.failed ?? exited]),
    );
    if (exit?.error) throw startFailure(request, program, exit.error);
    if (exit && (exit.code === SSH_FAILED || exit.signal)) {
      throw await explainOpenSshFailure(prompts.current, lines.join('\n'), prompts.refused);
    }
  } catch (error) {
    // The whole group goes at once, lest a jump's ssh take its helper's end for an empty password.
    killGroup(child);
    await endChild(child, exited, 0);
    await sharing?.release();
    throw error;
  } finally {
    isLoggedIn = true;
    await askpass?.stop();
  }

  const ending = ({ code, signal }: ChildExit): Ending => {
    if (signalled) return { exit: 'a signal' };
    if (code !== SSH_FAILED && !signal) return { exit: describeExit(code) };
    return { lost: asClause(lastLines(lines.join('\n'), 1) ?? `ssh ended with ${describeExit(code, signal)}`) };
  };
  return {
    name: 'openssh',
    stdin: child.stdin,
    stdout,
    errorText: () => lines.join('\n'),
    ended: exited.then(ending),
    forward: sharing?.forward,
    async close() {
      await endChild(child, exited);
      await sharing?.release();
    },
  };
}
