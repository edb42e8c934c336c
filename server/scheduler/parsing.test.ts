import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endCause, refusal } from './end-cause.ts';
import { parseBankList } from './site.ts';
import { explainWait } from './slurm/queue-reasons.ts';
import { parseAssociations, parsePartitions } from './slurm/site.ts';
import { printedJobs } from './slurm/slurm.ts';
import { causeOfEnd } from './slurm/states.ts';

test('a job number is taken only from a line that is one', () => {
  expect(printedJobs('Quota: 93 of 100\n4711;west\r\n')).toEqual([{ jobId: '4711', cluster: 'west' }]);
  expect(printedJobs('2024\nSubmitted batch job 88 on cluster east\n')).toEqual([
    { jobId: '88', cluster: 'east' },
    { jobId: '2024' },
  ]);
});

test.each([
  ['Priority', 'waiting'],
  ['QOSMaxJobsPerUserLimit', 'waiting'],
  ['AssocGrpCPURunMinutesLimit', 'waiting'],
  ['ReqNodeNotAvail, Reserved for maintenance', 'waiting'],
  ['Nodes required for job are DOWN, DRAINED or reserved for jobs in higher priority partitions', 'waiting'],
  ['AReasonOfTheFuture', 'waiting'],
  ['AssocGrpBillingMinutes', 'blocked'],
  ['JobHeldAdmin', 'blocked'],
  ['launch failed requeued held', 'blocked'],
  ['PartitionTimeLimit', 'impossible'],
  ['QOSMaxWallDurationPerJobLimit', 'impossible'],
  ['QOSMaxNodePerJobLimit', 'impossible'],
])('the reason %s means %s', (reason, outlook) => {
  expect(explainWait(reason)).toEqual({ outlook, reason: expect.stringContaining(`(${reason}).`) });
});

test('partitions keep their limits and the size of their largest node', () => {
  const listing = `Welcome
PartitionName=big AllowAccounts=a,b Default=NO DefaultTime=00:30:00 MaxNodes=4 MaxTime=1-12:00:00 State=UP TotalNodes=90
PartitionName=any DenyAccounts=c Default=YES DefaultTime=NONE MaxNodes=UNLIMITED MaxTime=UNLIMITED State=DOWN TotalNodes=2`;
  expect(parsePartitions(listing, 'big|36\nbig|128+\nany|8\n')).toEqual([
    {
      name: 'big',
      isDefault: false,
      state: 'UP',
      nodes: 90,
      cpusPerNode: 128,
      maxNodes: 4,
      maxMinutes: 2160,
      defaultMinutes: 30,
      allowedBanks: ['a', 'b'],
    },
    { name: 'any', isDefault: true, state: 'DOWN', nodes: 2, cpusPerNode: 8, deniedBanks: ['c'] },
  ]);
});

test('a bank tied to several partitions is listed once, with the most that they allow', () => {
  expect(parseAssociations('a|low|01:00:00\na|low,high|04:00:00\nb||\n', 'b')).toEqual([
    { name: 'a', isDefault: false, qos: ['low', 'high'], maxMinutes: 240 },
    { name: 'b', isDefault: true, qos: [] },
  ]);
});

test("a site's own list of banks may have numbers, headings and descriptions", () => {
  expect(parseBankList('Your projects:\r\n-----\r\n  1001  it_css\r\nphy-12 (5000 hours)\r\n\r\n240017\r\n')).toEqual([
    'it_css',
    'phy-12',
    '240017',
  ]);
});

test('no output of a wrapper breaks a parser', () => {
  const piece = fc.oneof(fc.string(), fc.constantFrom('\n', '|', '=', ' ', 'PartitionName=', '12', ';'));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      const names = [...parsePartitions(text, text), ...parseAssociations(text)].map(({ name }) => name);
      for (const found of [...names, ...parseBankList(text), ...printedJobs(text).map(({ jobId }) => jobId)]) {
        expect(text).toContain(found);
      }
      expect(refusal(text, 1).message).toMatch(/^The job was not accepted: /);
    }),
    { seed: 1 },
  );
});

test.each([
  ['job-out-of-memory', { states: ['FAILED', 'FAILED', 'OUT_OF_MEMORY'] }],
  ['job-out-of-memory', { log: 'slurmstepd: error: Detected 1 oom_kill event in StepId=7.0.' }],
  [
    'job-time-limit',
    { log: 'slurmstepd: error: *** JOB 7 ON n1 CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***' },
  ],
  ['job-cancelled', { states: ['CANCELLED by 0'] }],
  ['engine-idle', { states: ['COMPLETED'], exit: { version: 1, reason: 'idle', message: 'It was idle.' } }],
  ['engine-died', { states: ['FAILED'], exit: { version: 1, reason: 'rank-lost', message: 'Rank 1 is gone.' } }],
] as const)('%s is told from %j', (code, remains) => {
  const { states = [], log, exit } = remains as any;
  const lastWord = { cause: causeOfEnd(states, log ?? '') };
  expect(endCause({ jobId: '7', lastWord, listened: true, launcherOutput: '', log, exit }).code).toBe(code);
});
