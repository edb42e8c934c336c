import { join } from 'node:path';
import { type Site, waitFor } from './site.ts';

export interface SlurmOptions {
  /** Lines of slurm.conf. One replaces the default line that sets the same key, or defines the same partition. */
  slurmConf?: string[];
  /** Runs once munge is up and `/etc/slurm/slurm.conf` is written, before slurmctld starts: the time for slurmdbd. */
  beforeSlurm?: (site: Site) => Promise<void>;
}

/** The banks that the stand-in for the `workgroup` wrapper knows. */
export const WORKGROUPS = ['astro_lab', 'it_css'];

/** Like the wrapper at Caviness and DARWIN, but it sets WORKGROUP and the account where theirs changes group. */
const WORKGROUP_SCRIPT = `#!/bin/sh
if [ "$1 $2" = '-q workgroups' ]; then
${WORKGROUPS.map((name, index) => `  echo '  ${1001 + index}  ${name}'`).join('\n')}
  exit
fi
if [ "$1 $3 $4 $5" != '-g --command @ --' ]; then
  echo 'usage: workgroup -q workgroups | workgroup -g GROUP --command @ -- COMMAND...' >&2
  exit 2
fi
case $2 in
  ${WORKGROUPS.join('|')}) ;;
  *) printf 'ERROR: you are not a member of the workgroup %s\\n' "$2" >&2; exit 1 ;;
esac
export WORKGROUP="$2" SBATCH_ACCOUNT="$2"
shift 5
printf '%s %s\\n' "$WORKGROUP" "$*" >>"$HOME/.workgroup.log"
exec "$@"
`;

function defaultConf(folder: string): string[] {
  return [
    'ClusterName=test',
    'SlurmctldHost=login1',
    'SlurmUser=root',
    `StateSaveLocation=${folder}/state`,
    `SlurmdSpoolDir=${folder}/spool-%n`,
    `SlurmctldLogFile=${folder}/slurmctld.log`,
    `SlurmdLogFile=${folder}/slurmd-%n.log`,
    `SlurmctldPidFile=${folder}/slurmctld.pid`,
    `SlurmdPidFile=${folder}/slurmd-%n.pid`,
    'ProctrackType=proctrack/linuxproc',
    'TaskPlugin=task/none',
    'MpiDefault=none',
    'MailProg=/bin/true',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_CPU',
    'SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0',
    'SlurmdParameters=config_overrides',
    'ReturnToService=2',
    'KillWait=5',
    'MinJobAge=3600',
    'NodeName=node[1-2] CPUs=16 RealMemory=65536',
    'PartitionName=standard Nodes=ALL Default=YES MaxTime=2-00:00:00',
    'PartitionName=debug Nodes=ALL MaxTime=30',
    'PartitionName=idle Nodes=ALL MaxTime=7-00:00:00',
    'PartitionName=_workgroup_ Nodes=ALL MaxTime=7-00:00:00',
  ];
}

const keyOf = (line: string): string => (/^PartitionName=\S+|^[^=]+/i.exec(line)?.[0] ?? line).toLowerCase();

export async function startSlurm(site: Site, { slurmConf = [], beforeSlurm }: SlurmOptions): Promise<void> {
  const folder = join(site.folder, 'slurm');
  const replaced = new Set(slurmConf.map(keyOf));
  const conf = [...defaultConf(folder).filter((line) => !replaced.has(keyOf(line))), ...slurmConf];
  await site.write('/usr/local/bin/workgroup', WORKGROUP_SCRIPT, { mode: 0o755 });
  await site.run(
    `mkdir -p /etc/slurm /run/munge ${folder}/state; cat >/etc/slurm/slurm.conf
echo 'orte_tmpdir_base = /var/tmp' >>/etc/openmpi/openmpi-mca-params.conf
echo 'rmaps_base_oversubscribe = 1' >>/etc/openmpi/openmpi-mca-params.conf
echo 'hwloc_base_binding_policy = none' >>/etc/openmpi/openmpi-mca-params.conf
(umask 077; head -c 128 /dev/urandom >/run/munge/key)
munged --force --key-file=/run/munge/key --log-file=/run/munge/log --seed-file=/run/munge/seed`,
    { input: `${conf.join('\n')}\n` },
  );
  await beforeSlurm?.(site);
  await site.run('slurmctld');
  await waitFor('slurmctld to listen', () => site.run('ss -Hltn sport = 6817'));
  await Promise.all((['node1', 'node2'] as const).map((on) => site.run('slurmd', { on })));
  await waitFor('both nodes to be idle', async () => {
    const idle = await site.run('sinfo --noheader --Node --responding --states=idle --format=%N,%T');
    return idle.includes('node1,idle') && idle.includes('node2,idle');
  });
}
