import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpusFolder } from '../../e2e/support/needs.ts';
import { previewLaunch } from '../launch/plan.ts';
import { resolveRequest } from '../launch/request.ts';
import { cannotLaunch } from '../launch/settings.ts';
import { profileCommands } from './commands.ts';
import { exportProfile, exportWarnings, readProfiles } from './profile-xml.ts';

const folder = corpusFolder('host-profiles');

describe.runIf(folder)('profiles that sites published', () => {
  const expected = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : {};
  const loaded = Object.keys(expected).map((name) => ({
    name,
    profile: readProfiles(readFileSync(join(folder!, name)), name)[0],
  }));

  test('each reads as VisIt reads it, and survives export and import', () => {
    expect(loaded).toHaveLength(118);
    for (const { name, profile } of loaded) {
      expect(profile, name).toMatchObject(expected[name]);
      expect(readProfiles(exportProfile(profile), name), name).toEqual([profile]);
      expect(exportWarnings(profile), name).toEqual([]);
    }
  });

  test('each launch profile gives a command, or is for another scheduler', () => {
    for (const { name, profile } of loaded) {
      for (const launch of profile.launchProfiles) {
        const plan = () =>
          previewLaunch(resolveRequest(profile, { launchProfile: launch.profileName, bank: 'physics' }));
        if (cannotLaunch(launch)) expect.soft(plan, name).toThrow(/\((PBS|Moab|LSF|Flux|IBM)/);
        else expect.soft(plan, `${name} ${launch.profileName}`).not.toThrow();
      }
    }
  });

  test('ordinary Slurm arguments need no approval', () => {
    const withCommands = loaded.filter(
      ({ profile }) => !profile.launchProfiles.some(cannotLaunch) && profileCommands(profile).length > 0,
    );
    // These have --rsh=ssh, a module load and their own ssh.
    expect(withCommands.map(({ name }) => name.split('/')[0])).toEqual(['awe', 'cofc', 'nics']);
  });
});
