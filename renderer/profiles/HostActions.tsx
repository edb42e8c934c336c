import { Button, Group, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { type HostProfile, profileName } from '../../shared/profiles/profile.ts';
import { exportProfile, exportWarnings, profileFileName } from '../../shared/profiles/profile-xml.ts';
import { freeName } from '../../shared/profiles/templates.ts';
import type { ProfileEntry } from '../../shared/protocol/profiles.ts';
import { saveUserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProfiles } from '../state/profiles.ts';

interface Props {
  entry: ProfileEntry;
  /** As edited. */
  profile: HostProfile;
  onSelect(name: string): void;
  onDiscard(): void;
}

export function HostActions({ entry, profile, onSelect, onDiscard }: Props): ReactElement {
  const { name, files } = entry;
  const underneath = files.findLast(({ origin }) => origin !== 'home')?.origin;
  const duplicate = async (): Promise<void> => {
    const names = useProfiles.getState().entries.map((other) => other.name);
    const hostNickname = freeName(`${profileName(profile)} copy`, names);
    await app.call('profiles.save', { profile: { ...profile, hostNickname, hostAliases: '' } });
    onSelect(hostNickname);
  };
  const warn = (): void => {
    for (const warning of exportWarnings(profile)) notify(warning, { tone: 'warning' });
  };
  const download = (): void => {
    saveUserFile(profileFileName(profileName(profile)), exportProfile(profile));
    warn();
  };
  const exportToVisit = async (): Promise<void> => {
    notify(`Wrote ${(await app.call('profiles.exportToVisit', { profile })).path}`);
    warn();
  };
  const remove = (method: 'profiles.delete' | 'profiles.revert'): void =>
    attempt(app.call(method, { name }).then(onDiscard));
  const menuButton = (label: string): ReactElement => (
    <Menu.Target>
      <Button variant="default" rightSection={<IconChevronDown size={13} />}>
        {label}
      </Button>
    </Menu.Target>
  );
  return (
    <Group gap={6} wrap="nowrap" flex="none">
      <Button variant="default" onClick={() => attempt(duplicate())}>
        Duplicate
      </Button>
      <Menu position="bottom-end">
        {menuButton('Export Host')}
        <Menu.Dropdown>
          <Menu.Item onClick={download}>Save as a file…</Menu.Item>
          <Menu.Item onClick={() => attempt(exportToVisit())}>Write to VisIt's folder</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <Menu position="bottom-end">
        {menuButton('Delete')}
        <Menu.Dropdown>
          {underneath && files.some(({ origin }) => origin === 'home') && (
            <Menu.Item onClick={() => remove('profiles.revert')}>
              Delete my changes and use {underneath === 'visit' ? "VisIt's" : 'the shipped'} profile
            </Menu.Item>
          )}
          <Menu.Item c="var(--mantine-color-error)" onClick={() => remove('profiles.delete')}>
            Delete this host{underneath === 'visit' && ' (VisIt keeps its file)'}
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}
