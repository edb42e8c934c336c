import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { chmod, mkdtemp } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { quoteWord } from '../../shared/launch/shell-words.ts';

/** Documentation addresses, on a bridge that exists only inside the cluster's own network namespace. */
export const ADDRESSES = {
  gateway: '192.0.2.10',
  login1: '192.0.2.11',
  login2: '192.0.2.12',
  node1: '192.0.2.21',
  node2: '192.0.2.22',
};
export type MachineName = keyof typeof ADDRESSES;
export const MACHINE_NAMES = Object.keys(ADDRESSES) as MachineName[];

/** Node as root sees it inside the cluster. Other users reach it only if they are in the group `node`. */
export const CLUSTER_NODE = '/run/node/node';
const NODE_GROUP_ID = 41000;

const ROOT_ENVIRONMENT = { PATH: '/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin', HOME: '/run', LANG: 'C.UTF-8' };

/** `/proc` is still the real one here, so this is the process id that `nsenter` needs. */
const ANNOUNCE = 'read -r pid rest </proc/self/stat';
/** As process 1 of its namespace the shell takes everything with it when its input closes, even if the test is killed. */
const HOLD = 'echo "$pid"; cat >/dev/null; :';

function switchScript(): string {
  const hosts = MACHINE_NAMES.map((name) => `${ADDRESSES[name]} ${name}`).join('\n');
  return `set -e; ${ANNOUNCE}
mount -t tmpfs -o mode=755 run /run
mkdir -p /run/node /run/sshd /run/user /run/lock
touch ${CLUSTER_NODE}; mount --bind ${quoteWord(realpathSync(process.execPath))} ${CLUSTER_NODE}
chown 0:${NODE_GROUP_ID} /run/node; chmod 750 /run/node
for place in /etc /usr/bin /usr/local /var/lib /var/log; do
  mkdir -p /run/upper$place /run/work$place
  mount -t overlay -o lowerdir=$place,upperdir=/run/upper$place,workdir=/run/work$place overlay $place
done
rm -f /usr/bin/node /usr/bin/nodejs /usr/local/bin/node /usr/local/bin/nodejs
ln -s ${CLUSTER_NODE} /usr/bin/node
echo 'node:x:${NODE_GROUP_ID}:' >>/etc/group
rm -f /etc/hosts /etc/resolv.conf
printf '127.0.0.1 localhost\n%s\n' '${hosts}' >/etc/hosts
printf '%s: files\n' passwd group shadow hosts services protocols >/etc/nsswitch.conf
ip link set lo up; ip link add lan type bridge; ip address add 192.0.2.1/24 dev lan; ip link set lan up
${HOLD}`;
}

function machineScript(name: MachineName, switchPid: string): string {
  return `set -e; ${ANNOUNCE}
ip link add eth0 type veth peer name ${name} netns /proc/${switchPid}/ns/net
nsenter --net=/proc/${switchPid}/ns/net ip link set ${name} master lan up
ip link set lo up; ip address add ${ADDRESSES[name]}/24 dev eth0; ip link set eth0 up
hostname ${name}
mount -t proc proc /proc
mount -t tmpfs -o mode=755 local /run/user
mount -t tmpfs local /dev/shm
mount -t tmpfs local /var/tmp
${HOLD}`;
}

const UNSHARE = ['unshare', '--mount', '--net', '--uts', '--ipc', '--pid', '--fork', 'sh', '-c'];

/** Five machines on one switch, each a set of namespaces. They share a private copy of `/etc` and this machine's `/tmp`. */
export class Machines {
  private readonly pids = new Map<MachineName | 'switch', string>();

  private constructor(
    readonly folder: string,
    private readonly keeper: ChildProcessWithoutNullStreams,
  ) {}

  static async start(): Promise<Machines> {
    const folder = await mkdtemp('/tmp/farglass-cluster-');
    await chmod(folder, 0o755);
    const keep = ['-c', '"$@"; rm -rf "$0"', folder, ...UNSHARE, switchScript()];
    const machines = new Machines(folder, spawn('sh', keep, { env: ROOT_ENVIRONMENT, detached: true, cwd: '/' }));
    try {
      const switchPid = await firstLine(machines.keeper);
      machines.pids.set('switch', switchPid);
      await Promise.all(
        MACHINE_NAMES.map(async (name) => {
          const holder = machines.spawn('switch', [...UNSHARE, machineScript(name, switchPid)]);
          machines.pids.set(name, await firstLine(holder));
        }),
      );
    } catch (error) {
      await machines.stop();
      throw error;
    }
    return machines;
  }

  spawn(machine: MachineName | 'switch', words: string[]): ChildProcessWithoutNullStreams {
    const enter = ['--target', this.pids.get(machine)!, '--mount', '--net', '--uts', '--ipc', '--pid'];
    const child = spawn('nsenter', [...enter, ...words], { env: ROOT_ENVIRONMENT, detached: true });
    child.stdin.on('error', () => undefined);
    return child;
  }

  async stop(): Promise<void> {
    if (this.keeper.exitCode !== null) return;
    this.keeper.stdin.end();
    await once(this.keeper, 'exit');
  }
}

/** Fails with the child's error output if it ends without one. */
export function firstLine(child: ChildProcessWithoutNullStreams): Promise<string> {
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    child.on('error', reject);
    child.on('close', () => reject(new Error(`The test cluster did not start: ${errors}`)));
  });
}
