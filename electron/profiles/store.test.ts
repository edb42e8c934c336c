import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { previewLaunch } from '../../shared/launch/plan.ts';
import { resolveRequest } from '../../shared/launch/request.ts';
import { newHostProfile, newLaunchProfile } from '../../shared/profiles/profile.ts';
import { exportProfile } from '../../shared/profiles/profile-xml.ts';
import { ProfileStore } from './store.ts';

const CAVINESS = 'UDel IT-RCI - Caviness';
let root: string;
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'farglass-profiles-'));
});
afterEach(() => rmSync(root, { recursive: true }));

const open = () => ProfileStore.open({ home: join(root, 'home'), visitHome: join(root, 'visit') });
const tern = (fields = {}) =>
  newHostProfile({
    hostNickname: 'Tern',
    host: 'tern.example.org',
    launchProfiles: [newLaunchProfile({ profileName: 'a' })],
    activeProfile: 0,
    ...fields,
  });
const partial = (nickname, name, value) =>
  `<Object name="MachineProfile"><Field name="hostNickname" type="string">${nickname}</Field><Field name="${name}" type="string">${value}</Field></Object>`;
function put(folder, name, text) {
  mkdirSync(join(root, folder, 'hosts'), { recursive: true });
  writeFileSync(join(root, folder, 'hosts', name), text);
}

test.each([
  ['caviness', '_workgroup_', 9],
  ['darwin', 'idle', 16],
])('%s ships with four launch profiles', async (alias, partition, fullNode) => {
  const store = await open();
  const { name, profile } = store.find(alias)!;
  const requests = profile.launchProfiles.map(({ profileName }) =>
    resolveRequest(profile, { launchProfile: profileName, bank: 'lab' }),
  );
  expect(requests.map(({ ranks, threads, memory }) => [ranks, threads, memory])).toEqual([
    [1, 1, '4G'],
    [4, 1, '16G'],
    [4, 4, '16G'],
    [fullNode, 4, '0'],
  ]);
  expect(previewLaunch(requests[3]).submitCommand).toMatch(
    new RegExp(`^workgroup -g lab --command @ -- sbatch .*--exclusive .*--partition=${partition} `),
  );
  expect(() => resolveRequest(profile)).toThrow('placeholder');
  expect(store.unapprovedCommands(name)).toEqual([]);
});

test("VisIt's folder and ours lie over the shipped profile, and a broken file hides nothing", async () => {
  put('visit', 'HOST_A.XML', partial(CAVINESS, 'userName', 'me'));
  put('visit', 'old_host_a.xml', partial(CAVINESS, 'userName', 'retired'));
  put('visit', 'host_broken.xml', '<Object name="MachineProfile"><Field');
  put('home', 'host_b.xml', partial(CAVINESS, 'logDirectory', '/work'));
  const store = await open();
  expect(store.find('caviness')!.profile).toMatchObject({ userName: 'me', logDirectory: '/work', bankRequired: true });
  expect(store.state.value.problems).toEqual([expect.stringContaining('host_broken.xml, line 1')]);
});

test("a shipped alias does not take a name from the user's ssh config", async () => {
  const store = await open();
  store.giveWayTo(['darwin', 'darwin.hpc.udel.edu']);
  expect(store.find('darwin')).toBeUndefined();
  expect(store.find('darwin.hpc.udel.edu')!.name).toBe('UDel IT-RCI - DARWIN');
});

test('a deleted launch profile stays deleted until the changes are reverted', async () => {
  const store = await open();
  const { profile } = store.find('caviness')!;
  await store.save({ ...profile, launchProfiles: profile.launchProfiles.slice(0, 2) }, CAVINESS);
  expect((await open()).find('caviness')!.profile.launchProfiles).toHaveLength(2);
  await store.revert(CAVINESS);
  expect(store.find('caviness')!.profile).toEqual(profile);
});

test("renaming and deleting leave VisIt's folder alone", async () => {
  put('visit', 'host_tern.xml', exportProfile(tern()));
  const store = await open();
  await store.rememberChoice('Tern', { bank: 'lab' });
  await store.save(tern({ hostNickname: 'Gull' }), 'Tern');
  expect(store.find('Tern')).toBeUndefined();
  expect(store.find('Gull')!.lastChoice).toEqual({ bank: 'lab' });
  await store.delete('Gull');
  expect((await open()).find('tern.example.org')).toBeUndefined();
  expect(readFileSync(join(root, 'visit/hosts/host_tern.xml'), 'utf8')).toBe(exportProfile(tern()));
});

test('names that share a file name, saved at once, are all kept; a taken name is refused', async () => {
  const store = await open();
  await Promise.all(['a b', 'A/B', '../b'].map((hostNickname) => store.save(tern({ hostNickname }))));
  expect(readdirSync(join(root, 'home/hosts')).sort()).toEqual(['host____b.xml', 'host_a_b.xml', 'host_a_b_2.xml']);
  await expect(store.save(tern({ hostNickname: 'a b' }), 'A/B')).rejects.toThrow('already a host profile');
});

test('editing a launch profile forgets the size chosen for it, but not the bank', async () => {
  const store = await open();
  await store.save(tern());
  await store.rememberChoice('Tern', { launchProfile: 'a', bank: 'lab', threads: 2 });
  await store.save(tern({ launchProfiles: [newLaunchProfile({ profileName: 'a', numThreads: 8 })] }), 'Tern');
  expect(store.lastChoice('Tern')).toEqual({ launchProfile: 'a', bank: 'lab' });
});

test('a partial import is laid over the profile; a whole one replaces it and keeps a copy', async () => {
  const store = await open();
  await store.save(tern({ logDirectory: '/work' }));
  await store.import(partial('Tern', 'userName', 'me'), 'part.xml');
  expect(store.find('Tern')!.profile).toEqual(tern({ logDirectory: '/work', userName: 'me' }));
  await store.import(exportProfile(tern()), 'whole.xml');
  expect(store.find('Tern')!.profile).toEqual(tern());
  expect(readFileSync(join(root, 'home/hosts/host_tern.xml.bak'), 'utf8')).toContain('/work');
});

test("export replaces the profile's own file in VisIt's folder", async () => {
  put('visit', 'host_old.xml', exportProfile(tern()));
  const path = await (await open()).exportToVisit(tern({ userName: 'me' }));
  expect(path).toBe(join(root, 'visit/hosts/host_old.xml'));
  expect(readFileSync(path, 'utf8')).toBe(exportProfile(tern({ userName: 'me' })));
});

describe('approval', () => {
  const asking = (kind) => vi.fn(async (_question) => ({ kind }));

  test('is asked once, and again for a command that changes', async () => {
    const store = await open();
    await store.import(exportProfile(tern({ setupLines: ['one'], submitWrapper: 'wrap' })), 'f.xml');
    await expect(store.approve('Tern', asking('declined'))).rejects.toThrow('not allowed');
    const ask = asking('accepted');
    await store.approve('Tern', ask);
    await (await open()).approve('Tern', ask);
    await store.import(exportProfile(tern({ setupLines: ['two'], submitWrapper: 'wrap' })), 'f.xml');
    await store.approve('Tern', ask);
    expect(ask.mock.calls.map(([{ commands }]) => commands.map(({ text }) => text))).toEqual([
      ['one', 'wrap'],
      ['two'],
    ]);
  });

  test('is not had by editing or duplicating, and is not needed for what the user types', async () => {
    put('visit', 'host_tern.xml', exportProfile(tern({ setupLines: ['theirs'] })));
    const store = await open();
    const edited = tern({ setupLines: ['theirs'], submitWrapper: 'mine' });
    await store.save(edited, 'Tern');
    await store.save({ ...edited, hostNickname: 'Copy' });
    for (const name of ['Tern', 'Copy']) expect(store.unapprovedCommands(name)).toMatchObject([{ text: 'theirs' }]);
  });

  test('is not inherited from a shipped nickname', async () => {
    const store = await open();
    await store.import(partial(CAVINESS, 'submitWrapper', 'other'), 'f.xml');
    expect(store.unapprovedCommands(CAVINESS)).toMatchObject([{ text: 'other' }]);
  });
});

describe('stored files', () => {
  beforeEach(() => cpSync(join(import.meta.dirname, 'fixtures/v1'), join(root, 'home'), { recursive: true }));

  test('version 1 opens', async () => {
    const store = await open();
    expect(store.find('Tern')).toMatchObject({
      lastChoice: { launchProfile: 'small', bank: 'physics', ranks: 2 },
      profile: {
        setupLines: ['module load slurm', 'umask 077'],
        installDirectory: '/work/install',
        gracePeriod: 30,
        unknownFields: [],
        launchProfiles: [{ qos: 'viz', memory: '8G' }],
      },
    });
    expect(store.unapprovedCommands('Tern')).toMatchObject([{ text: 'id -Gn' }]);
    expect(store.find('Generic Slurm template')).toBeUndefined();
  });

  test('damaged notes approve nothing and are kept; newer ones are not overwritten', async () => {
    const path = join(root, 'home/hosts.json');
    writeFileSync(path, '{"vers');
    const store = await open();
    expect(store.unapprovedCommands('Tern')).toHaveLength(3);
    expect(store.state.value.problems).toEqual([expect.stringContaining('hosts.json')]);
    await store.rememberChoice('Tern', {});
    expect(readFileSync(`${path}.bak`, 'utf8')).toBe('{"vers');
    writeFileSync(path, '{"version":2}');
    await expect(store.rememberChoice('Tern', {})).rejects.toThrow('newer Farglass');
  });
});
