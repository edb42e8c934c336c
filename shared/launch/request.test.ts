import { describe, expect, test } from 'vitest';
import { describeFailure, toFailure } from '../errors.ts';
import { newHostProfile } from '../profiles/profile.ts';
import { slurmLaunchProfile } from '../profiles/templates.ts';
import { defaultChoice, describePlacement, resolveRequest } from './request.ts';
import { parseTimeLimit } from './time-limit.ts';

const host = (launch = {}, machine = {}) =>
  newHostProfile({
    hostNickname: 'Tern',
    launchProfiles: [slurmLaunchProfile({ profileName: 'job', ...launch })],
    ...machine,
  });

function refusal(profile, choice = {}) {
  try {
    return resolveRequest(profile, choice);
  } catch (error) {
    return describeFailure(toFailure(error));
  }
}

test.each([
  ['30', 1800],
  ['30:00', 1800],
  ['1:02:03', 3723],
  ['2-1', 176400],
  ['2-1:30', 178200],
  ['1-0:0:5', 86405],
  ['UNLIMITED', Infinity],
])('Slurm time %s', (text, seconds) => expect(parseTimeLimit(text)).toEqual({ text, seconds }));

test('times with units become Slurm times', () => {
  expect(['30m', '3600s', '1h 30min', '1.5 Hours', '2d'].map((text) => parseTimeLimit(text).text)).toEqual([
    '00:30:00',
    '01:00:00',
    '01:30:00',
    '01:30:00',
    '48:00:00',
  ]);
  for (const text of ['soon', '1:2:3:4', '-5', '1h30']) expect(() => parseTimeLimit(text)).toThrow('not a time limit');
});

describe('banks', () => {
  test.each([
    [{ bankSet: true, bank: 'WORKGROUP' }, {}],
    [{ launchArgsSet: true, launchArgs: '--account=<account>' }, {}],
    [{}, { bankRequired: true }],
    [{}, { submitWrapper: 'workgroup -g %b' }],
  ])('%o %o needs one', (launch, machine) => {
    const profile = host(launch, machine);
    expect(defaultChoice(profile).bank).toBeUndefined();
    expect(refusal(profile)).toContain('--bank');
    expect(refusal(profile, { bank: ' ' })).toContain('--bank');
    expect(resolveRequest(profile, { bank: 'physics' })).toMatchObject({ bank: 'physics', launchArgs: [] });
  });

  test('the login node needs none, and says so of one given', () => {
    const request = resolveRequest(host({ parallel: false, timeLimitSet: false }, { bankRequired: true }), {
      bank: 'x',
    });
    expect(request).toMatchObject({ bank: undefined, ranks: 1, warnings: ['No effect on the login node: Bank.'] });
    expect(describePlacement(request)).toBe('Runs on the login node, with no job: 1 rank.');
  });
});

test('limits', () => {
  const capped = host(
    {},
    { maximumNodesValid: true, maximumNodes: 2, maximumProcessorsValid: true, maximumProcessors: 8 },
  );
  expect(refusal(capped, { ranks: 9 })).toMatch(/--np.* 1 to 8, not 9/);
  expect(refusal(capped, { nodes: 3 })).toMatch(/--nodes.* 1 to 2, not 3/);
  expect(refusal(capped, { ranks: 1, nodes: 2 })).toContain('1 rank cannot fill 2 nodes');
  expect(refusal(capped, { threads: 0.5 })).toContain('--threads');
  expect(resolveRequest(host({ numNodes: 4 }), { ranks: 2 }).nodes).toBe(2);

  const paired = host({ constrainNodeProcs: true, allowableNodes: [1, 2, 4], allowableProcs: [8, 16] });
  expect(resolveRequest(paired)).toMatchObject({ nodes: 1, ranks: 8 });
  expect(resolveRequest(paired, { ranks: 16 }).nodes).toBe(2);
  expect(refusal(paired, { nodes: 2, ranks: 8 })).toContain('only 8 ranks on 1 node, 16 ranks on 2 nodes.');
});

test('arguments override the fields, and the choice overrides both', () => {
  const profile = host({
    parallel: false,
    arguments: ['-np', '6', '-l', 'srun', '-p', 'viz', '-t', '90', '-debug', '5'],
  });
  const request = resolveRequest(profile, { threads: 2, bank: 'b' });
  expect(request).toMatchObject({ method: { outer: 'srun' }, warnings: [expect.stringContaining('-debug 5')] });
  expect(describePlacement(request)).toBe(
    'Runs in a Slurm job: 6 ranks × 2 threads on 1 node, partition viz, charged to b, for up to 1 hour 30 minutes.',
  );
  expect(resolveRequest(profile, { partition: '' }).partition).toBeUndefined();
});

test('launcher arguments lose to the fields, except with salloc', () => {
  const launch = {
    partitionSet: true,
    partition: 'field',
    launchArgsSet: true,
    launchArgs: '-p arg -c4 --mem 8GB -V -x n1',
  };
  expect(resolveRequest(host(launch))).toMatchObject({
    partition: 'field',
    threads: 4,
    memory: '8G',
    launchArgs: ['-x', 'n1'],
  });
  expect(resolveRequest(host({ ...launch, launchMethod: 'salloc' })).partition).toBe('arg');
});

test('refusals give the reason', () => {
  expect(refusal(host({ launchMethod: 'qsub/mpirun' }))).toMatch(/"job" cannot be launched.*qsub\/mpirun \(PBS/);
  expect(refusal(host(), { launchProfile: 'jbo' })).toContain('Tern has no launch profile "jbo"');
  expect(refusal(host(), { bank: 'a\nb' })).toContain('line break');
  expect(resolveRequest(host(), { timeLimit: '2:00' }).warnings).toEqual([expect.stringContaining('as 2 minutes')]);
});
