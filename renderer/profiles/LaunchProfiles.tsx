import { Group, Text, UnstyledButton } from '@mantine/core';
import { IconCopy, IconPlus, IconStar, IconStarFilled, IconTrash } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { cannotLaunch } from '../../shared/launch/settings.ts';
import type { LaunchProfile } from '../../shared/profiles/profile.ts';
import { freeName, slurmLaunchProfile } from '../../shared/profiles/templates.ts';
import { IconButton } from '../common/IconButton.tsx';
import type { ProfileProps } from './HostFields.tsx';
import { LaunchFields } from './LaunchFields.tsx';

export function LaunchProfiles({ profile, onChange }: ProfileProps): ReactElement {
  const { launchProfiles } = profile;
  const active = Math.max(0, profile.activeProfile);
  const [picked, setPicked] = useState(active);
  const index = Math.min(picked, launchProfiles.length - 1);
  const launch: LaunchProfile | undefined = launchProfiles[index];

  const add = (model: LaunchProfile, name: string): void => {
    const names = launchProfiles.map(({ profileName }) => profileName);
    const added = { ...model, profileName: freeName(name, names) };
    onChange({ ...profile, launchProfiles: [...launchProfiles, added], activeProfile: active });
    setPicked(launchProfiles.length);
  };
  const remove = (): void => {
    const rest = launchProfiles.toSpliced(index, 1);
    const activeProfile = index === active ? 0 : active - Number(index < active);
    onChange({ ...profile, launchProfiles: rest, activeProfile: rest.length > 0 ? activeProfile : -1 });
  };

  return (
    <div className="profile-launches">
      <div>
        <Group gap={2} mb={4}>
          <IconButton
            icon={IconPlus}
            label="New launch profile"
            onClick={() => add(slurmLaunchProfile({}), 'Slurm job')}
          />
          <IconButton
            icon={IconCopy}
            label="Duplicate launch profile"
            disabled={!launch}
            onClick={() => add(launch, `${launch.profileName} copy`)}
          />
          <IconButton
            icon={IconStar}
            label="Make it the default"
            disabled={!launch}
            onClick={() => onChange({ ...profile, activeProfile: index })}
          />
          <IconButton icon={IconTrash} label="Delete launch profile" disabled={!launch} onClick={remove} />
        </Group>
        <nav aria-label="Launch profiles">
          {[...launchProfiles.entries()].map(([i, each]) => (
            <UnstyledButton key={i} className="profile-row" aria-current={i === index} onClick={() => setPicked(i)}>
              {each.profileName || '(no name)'} {i === active && <IconStarFilled size={10} title="Default" />}
              {cannotLaunch(each) && <small>Cannot launch</small>}
            </UnstyledButton>
          ))}
        </nav>
      </div>
      <div className="profile-fields">
        {launch ? (
          <LaunchFields
            key={`${index} of ${launchProfiles.length}`}
            profile={profile}
            launch={launch}
            onChange={(changed) => onChange({ ...profile, launchProfiles: launchProfiles.with(index, changed) })}
          />
        ) : (
          <Text c="dimmed">With no launch profile, the engine runs on the login node. Add one to run it in a job.</Text>
        )}
      </div>
    </div>
  );
}
