import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { quoteWord } from '../../shared/launch/shell-words.ts';
import { MACHINE_NAMES, type MachineName, type Machines } from './machines.ts';

interface RunOptions {
  /** Root unless given. A user's script starts in their home. */
  user?: string;
  /** `login1` unless given. */
  on?: MachineName;
}

interface NewUser {
  name: string;
  shell?: string;
  /** Whether Node is on the PATH; it is unless this is false. */
  node?: boolean;
}

interface ClusterProcess {
  on: MachineName;
  /** As that machine numbers it: signal it with `run`, never from outside. */
  pid: number;
  command: string;
}

/** Every user's password. */
export const PASSWORD = 'correct horse';
const FIRST_USER_ID = 41001;

/** Commands, files and accounts inside the cluster. */
export class Site {
  /** Has the same path inside and outside, as everything in `/tmp` does. It is removed with the cluster. */
  readonly folder: string;
  /** The client's private key, which every user accepts. */
  readonly identityFile: string;
  private nextUserId = FIRST_USER_ID;

  constructor(protected readonly machines: Machines) {
    this.folder = machines.folder;
    this.identityFile = join(this.folder, 'client', 'id_ed25519');
  }

  home(user: string): string {
    return join(this.folder, 'home', user);
  }

  /** Starts a shell script that may run until the cluster stops. */
  spawn(script: string, { user, on = 'login1' }: RunOptions = {}): ChildProcessWithoutNullStreams {
    if (!user) return this.machines.spawn(on, ['sh', '-c', script]);
    const become = ['setpriv', `--reuid=${user}`, `--regid=${user}`, '--init-groups'];
    const environment = ['env', '-C', this.home(user), `HOME=${this.home(user)}`, `USER=${user}`, `LOGNAME=${user}`];
    return this.machines.spawn(on, [...become, ...environment, 'sh', '-c', script]);
  }

  /** Runs a shell script that stops at its first failing command, and returns its trimmed output. */
  async run(script: string, options: RunOptions & { input?: string | Uint8Array } = {}): Promise<string> {
    const child = this.spawn(`set -e\n${script}`, options);
    child.stdin.end(options.input);
    const [output, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    if (status !== 0) throw new Error(`Exit status ${status} from: ${script}\n${output}${errors}`);
    return output.trim();
  }

  /** Writes as root or as a user. Outside `/tmp`, only `/etc`, `/usr/bin`, `/usr/local` and `/run` are private. */
  async write(path: string, content: string | Uint8Array, options: RunOptions & { mode?: number } = {}): Promise<void> {
    const file = quoteWord(path);
    const mode = (options.mode ?? 0o644).toString(8);
    await this.run(`mkdir -p "$(dirname ${file})"; cat >${file}; chmod ${mode} ${file}`, {
      ...options,
      input: content,
    });
  }

  /** Returns the user's name. */
  async addUser({ name, shell = '/bin/bash', node = true }: NewUser): Promise<string> {
    const id = this.nextUserId++;
    const home = this.home(name);
    await this.run(`exec 9>/run/lock/accounts; flock 9
echo '${name}:x:${id}:${id}::${home}:${shell}' >>/etc/passwd
echo '${name}:x:${id}:' >>/etc/group
echo "${name}:$(openssl passwd -6 '${PASSWORD}'):20000:0:99999:7:::" >>/etc/shadow
${node ? `sed -i '/^node:/{s/$/,${name}/;s/:,/:/}' /etc/group` : ''}
mkdir -p ${home}/.ssh
cp ${this.identityFile}.pub ${home}/.ssh/authorized_keys
chown -R ${id}:${id} ${home}`);
    await Promise.all(
      (['login1', 'login2'] as const).map((on) => this.run(`install -d -m 700 -o ${id} /run/user/${id}`, { on })),
    );
    return name;
  }

  /** A user's live processes on every machine. */
  async processes(user: string): Promise<ClusterProcess[]> {
    const lists = MACHINE_NAMES.map(async (on) => {
      const lines = await this.run(`ps -ww -u ${user} -o stat=,pid=,args= || true`, { on });
      return [...lines.matchAll(/^ *[^Z\s]\S* +(\d+) (.*)$/gm)].map(([, pid, command]) => ({ on, pid: +pid, command }));
    });
    return (await Promise.all(lists)).flat();
  }
}

/** Returns the first value that is not empty, trying again after an error too. */
export async function waitFor<Value>(
  what: string,
  probe: () => Value | Promise<Value>,
  seconds = 90,
): Promise<NonNullable<Value>> {
  const end = Date.now() + seconds * 1000;
  for (let pause = 20; ; pause = Math.min(pause * 1.5, 500)) {
    let cause: unknown;
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > end) throw new Error(`Waited in vain for ${what}.`, { cause });
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
