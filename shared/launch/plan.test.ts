import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { newHostProfile } from '../profiles/profile.ts';
import { slurmLaunchProfile } from '../profiles/templates.ts';
import { planLaunch } from './plan.ts';
import { resolveRequest } from './request.ts';
import { joinWords, quoteWords, splitWords } from './shell-words.ts';

const AWKWARD = `a b'c"d $(echo ran) \`echo ran\` $HOME %j %c $& \\`;

/** Stand-ins for the launchers print their name and arguments, one a line. */
const bin = mkdtempSync(join(tmpdir(), 'farglass-plan-'));
afterAll(() => rmSync(bin, { recursive: true }));
for (const name of ['sbatch', 'srun', 'salloc', 'mpirun', 'mpiexec', 'workgroup', 'engine']) {
  const script = `#!/bin/sh\n[ "$1" = --version ] && exec echo "$MPI"\nprintf '%s\\n' ${name} "$@"\nexit 7\n`;
  writeFileSync(join(bin, name), script, { mode: 0o755 });
}

function run([program, ...args]: string[], MPI = 'mpirun (Open MPI) 4.1.4') {
  const env = { PATH: `${bin}:${process.env.PATH}`, MPI, NODES: 'node list' };
  const { stdout, status } = spawnSync(program, args, { env, encoding: 'utf8' });
  return { words: stdout.trimEnd().split('\n'), status };
}

function plan(launch = {}, choice = {}, machine = {}, engineCommand = ['engine', 'folder']) {
  const profile = newHostProfile({
    launchProfiles: [slurmLaunchProfile({ numNodes: 2, numThreads: 3, ...launch })],
    ...machine,
  });
  const place = { jobName: 'farglass-1', scriptPath: '/run/job.sh', engineCommand, logDirectory: '/logs 5%' };
  return planLaunch(resolveRequest(profile, choice), place);
}

function runJob({ jobScript }, mpi?) {
  writeFileSync(join(bin, 'job'), jobScript, { mode: 0o755 });
  return run([join(bin, 'job')], mpi);
}

const SIZE = ['--ntasks=4', '--nodes=2', '--ntasks-per-node=2', '--cpus-per-task=3'];
const OUTPUT = '--output=/logs 5%%/farglass-remote-%j.out';

test('sbatch asks for the job, and the inner srun repeats its size', () => {
  const batch = plan({ memory: '16G' }, { bank: AWKWARD, partition: 'viz', qos: 'high' });
  const { words } = run(batch.command);
  const asked = ['--parsable', '--job-name=farglass-1', `--account=${AWKWARD}`, '--partition=viz', '--qos=high'];
  expect(words).toEqual(expect.arrayContaining([...asked, '--time=1:00:00', '--mem=16G', ...SIZE, OUTPUT]));
  expect([batch.kind, words[0], words.at(-1)]).toEqual(['batch', 'sbatch', '/run/job.sh']);
  expect(runJob(batch).words).toEqual(['srun', '--export=ALL', ...SIZE, '--kill-on-bad-exit=1', 'engine', 'folder']);
});

test.each(['srun', 'salloc'])('%s stays in the foreground', (launchMethod) => {
  const { kind, command, jobScript } = plan({ launchMethod });
  const { words } = run(command);
  expect([kind, jobScript, words[0]]).toEqual(['allocation', undefined, launchMethod]);
  expect(words.slice(words.lastIndexOf('srun'))).toEqual(expect.arrayContaining([...SIZE, OUTPUT, 'engine']));
});

test.each([
  ['mpirun', 'mpirun (Open MPI) 5.0', 'mpirun -np 4 --bind-to none -npernode 2 engine folder'],
  ['mpiexec', 'mpiexec (OpenRTE) 4.1.4', 'mpiexec -n 4 --bind-to none -npernode 2 engine folder'],
  ['mpiexec', 'HYDRA build details', 'mpiexec -n 4 -bind-to none -ppn 2 engine folder'],
])('%s of %s in a job', (inner, version, command) => {
  expect(runJob(plan({ launchMethod: `sbatch/${inner}` }), version).words.join(' ')).toBe(command);
});

test('an uneven split is left to Slurm', () => {
  const { submitCommand, jobScript } = plan({ launchMethod: 'sbatch/mpirun' }, { ranks: 5 });
  expect(submitCommand + jobScript).not.toMatch(/per-?node|ppn/);
});

test.each(['sbatch/srun', 'sbatch/mpirun', 'srun', 'salloc', 'mpirun', 'mpiexec', ''])(
  'paths stay text with "%s"',
  (method) => {
    const planned = plan({ launchMethod: method, parallel: method !== '' }, {}, {}, ['engine', AWKWARD]);
    expect((planned.jobScript ? runJob(planned) : run(planned.command)).words.slice(-2)).toEqual(['engine', AWKWARD]);
  },
);

test('a machine file may name a variable, but not run a command', () => {
  const words = (machinefile) => run(plan({ launchMethod: 'mpirun', machinefileSet: true, machinefile }).command).words;
  expect(words('$NODES.txt')).toContain('node list.txt');
  expect(words('$(echo ran)')).toContain('$(echo ran)');
});

test('the bank stays text through a wrapper', () => {
  const wrapped = (submitWrapper) => run(plan({}, { bank: AWKWARD }, { submitWrapper }).command).words;
  expect(wrapped('workgroup -g %b --command @ --').slice(0, 7)).toEqual([
    'workgroup',
    '-g',
    AWKWARD,
    '--command',
    '@',
    '--',
    'sbatch',
  ]);
  expect(wrapped('GROUP="%b" sh -c %c')).toEqual(wrapped(''));
});

test("the profile's lines run in order, and the engine's status is the job's", () => {
  const lines = {
    sublaunchPreCmdSet: true,
    sublaunchPreCmd: 'echo $X',
    sublaunchPostCmdSet: true,
    sublaunchPostCmd: 'echo post',
  };
  const planned = plan(lines, {}, { setupLines: ['echo 123 # banner', 'X=pre'] });
  const { words, status } = runJob(planned);
  expect([...words.slice(0, 3), words.at(-1), status]).toEqual(['123', 'pre', 'srun', 'post', 7]);
  expect(run(planned.command).words[0]).toBe('sbatch');
});

test('without a launcher the one process starts the ranks', () => {
  expect(plan({ parallel: false }, { ranks: 2 })).toMatchObject({ kind: 'direct', forkRanks: true });
  expect(plan({ launchMethod: 'mpirun' })).toMatchObject({ kind: 'direct', forkRanks: false });
});

test('quoting gives any words back', () => {
  const words = fc.array(fc.string({ unit: fc.constantFrom(...AWKWARD, ...'~#*;!=\t') }), { minLength: 1 });
  fc.assert(
    fc.property(words, (list) => {
      expect(splitWords(joinWords(list), 'words')).toEqual(list);
      expect(run(['sh', '-c', `engine ${quoteWords(list)} end`]).words).toEqual(['engine', ...list, 'end']);
    }),
    { seed: 1, numRuns: 40 },
  );
});
