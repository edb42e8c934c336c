import { describe, expect, test } from 'vitest';
import { profileCommands } from './commands.ts';
import { findProfile, matchesPattern, sshSettings } from './matching.ts';
import { newHostProfile } from './profile.ts';
import { exportProfile, exportWarnings, readProfiles } from './profile-xml.ts';
import { profileFromAddress, slurmLaunchProfile } from './templates.ts';

const field = (name, type, value) => `<Field name="${name}" type="${type}">${value}</Field>`;
const object = (name, ...children) => `<Object name="${name}">${children.join('\n')}</Object>`;
const machine = (...children) => readProfiles(object('MachineProfile', ...children), 'h.xml')[0];
const launch = (name, ...children) => object('LaunchProfile', ...children, field('profileName', 'string', name));

describe("VisIt's reading rules", () => {
  test('types, empty values and repeats', () => {
    const profile = machine(
      field('tunnelSSH', 'bool', '1'),
      field('useGateway', 'int', '1'),
      field('sshPort', 'int', ''),
      field('maximumNodes', 'int', '12abc'),
      field('clientHostDetermination', 'int', '2'),
      field('host', 'string', 'first'),
      field('host', 'string', 'second'),
      field('setupLines', 'string', 'module load slurm'),
    );
    expect(profile).toMatchObject({
      tunnelSSH: false,
      useGateway: true,
      sshPort: 22,
      maximumNodes: 12,
      clientHostDetermination: 'ParsedFromSSHCLIENT',
      host: 'first',
      setupLines: ['module load slurm'],
    });
  });

  test('launch profiles merge by name, and one with no name is skipped', () => {
    const profile = machine(
      launch('a', field('numProcessors', 'int', 2), field('timeout', 'int', 5)),
      object('LaunchProfile', field('numProcessors', 'int', 9)),
      launch('a', field('numProcessors', 'int', 4)),
      field('activeProfile', 'int', 7),
    );
    expect(profile).toMatchObject({ launchProfiles: [{ numProcessors: 4, timeout: 5 }], activeProfile: 0 });
  });

  test('failures name the file and the cause', () => {
    expect(() => machine(field('sshPort', 'int', 'ssh'))).toThrow('h.xml: sshPort must be a number, not "ssh".');
    expect(() => machine(field('farglassVersion', 'int', 2))).toThrow('h.xml: a newer Farglass');
    expect(() => readProfiles(object('BoxAttributes'), 'h.xml')).toThrow('h.xml is not a host profile');
  });

  test('a config file from before 2.0 gives one profile for each host', () => {
    const flat = (host, name, ...rest) =>
      object('HostProfile', field('host', 'string', host), field('profileName', 'string', name), ...rest);
    const list = object(
      'HostProfileList',
      flat('a', 'serial'),
      flat('b', 'only'),
      flat('a', 'big', field('active', 'bool', true), field('arguments', 'stringVector', '"-dir" "/opt/v" "-x"')),
    );
    expect(readProfiles(object('VisIt', object('VIEWER', object('DEFAULT_VALUES', list))), 'config')).toMatchObject([
      { host: 'a', directory: '/opt/v', activeProfile: 1, launchProfiles: [{}, { arguments: ['-x'] }] },
      { host: 'b', launchProfiles: [{ profileName: 'only' }] },
    ]);
  });
});

describe('export', () => {
  test('keeps unknown fields and objects, and never a password', () => {
    const text = exportProfile(
      machine(
        object('Site', field('x', 'int', 3)),
        field('password', 'string', 'hunter2'),
        launch('a', field('old', 'bool', true)),
      ),
    );
    expect(text).toMatch(/<Object name="Site">\s+<Field name="x" type="int">3<\/Field>/);
    expect(text).toMatch(/name="old" type="bool">true<\/Field>\s+<Field name="profileName"/);
    expect(text).not.toMatch(/hunter2|gracePeriod|farglass/);
  });

  test('says what VisIt cannot hold', () => {
    expect(exportWarnings(newHostProfile({ hostNickname: 'Zürich' }))).toEqual([expect.stringContaining('Zürich')]);
  });
});

describe('hosts', () => {
  test.each([
    ['dane#', 'DANE1', true],
    ['dane#', 'dane12', false],
    ['dane#', 'danex', false],
    ['*.lab.org', '.lab.org', true],
    ['a.c', 'abc', false],
    ['a?c*', 'abc', true],
    [`${'*a'.repeat(30)}b`, 'a'.repeat(100), false],
  ])('%s against %s', (pattern, name, fits) => expect(matchesPattern(pattern, name)).toBe(fits));

  test('a nickname wins over a pattern', () => {
    const profiles = [newHostProfile({ host: 'a', hostAliases: 'x, t*' }), newHostProfile({ hostNickname: 'Tern' })];
    expect(['tern', 'tx', 'b'].map((name) => findProfile(profiles, name))).toEqual([
      profiles[1],
      profiles[0],
      undefined,
    ]);
  });

  test('flags and placeholders decide the SSH settings', () => {
    const profile = newHostProfile({ host: 'n## a b', userName: 'YOUR_USERNAME', sshPort: 5, gatewayHost: 'g' });
    expect(sshSettings(profile)).toEqual({ host: 'a' });
    expect(sshSettings({ ...profile, useGateway: true, sshPortSpecified: true })).toEqual({
      host: 'a',
      gateway: 'g',
      port: 5,
    });
    expect(() => sshSettings({ ...profile, host: '-oX=y' })).toThrow('not a valid name');
  });

  test.each(['me@h.org:2222', 'ssh -p 2222 me@h.org', ' ssh://me@h.org:2222 '])('a new host from %s', (address) => {
    expect(sshSettings(profileFromAddress(address))).toEqual({ host: 'h.org', user: 'me', port: 2222 });
  });
});

describe('commands that need approval', () => {
  const commands = (fields) =>
    profileCommands(newHostProfile({ launchProfiles: [slurmLaunchProfile(fields)] })).map(({ text }) => text);

  test.each([
    '--wrap=id',
    '--task-prolog /tmp/x',
    '--exclusive /tmp/x',
    '-mca plm_rsh_agent x',
    '--export=BASH_ENV=/x',
    '--qos=$(id)',
  ])('%s', (text) => {
    expect(commands({ launchArgsSet: true, launchArgs: text })).toEqual([text]);
    expect(commands({ sublaunchArgsSet: true, sublaunchArgs: text })).toEqual([text]);
    expect(commands({ arguments: ['-la', text] })).toEqual([text]);
    expect(commands({ launchArgs: text })).toEqual([]);
  });

  test('resource options and a plain machine file do not', () => {
    expect(commands({ launchArgsSet: true, launchArgs: '--exclusive  -N 2 --mem=4G -Cgpu --qos viz' })).toEqual([]);
    expect(commands({ machinefileSet: true, machinefile: '$PBS_NODEFILE' })).toEqual([]);
    expect(commands({ machinefileSet: true, machinefile: '`id`' })).toEqual(['`id`']);
    expect(commands({ arguments: ['-slpre', 'id'] })).toEqual(['id']);
  });
});
