import { Button } from '@mantine/core';
import { IconChevronDown, IconDeviceLaptop, IconPlugConnected, IconServer2, IconSettings } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { hostLabel } from '../common/format.ts';
import { type SearchItem, SearchMenu } from '../common/SearchMenu.tsx';
import { editProfiles } from '../state/dialogs.ts';
import { useKnownHosts } from './known-hosts.ts';

/** No host's name can be this. */
const EDIT_PROFILES = '\nprofiles';

export function HostIcon({ host }: { host: string }): ReactElement {
  const Glyph = host === LOCAL_HOST ? IconDeviceLaptop : IconServer2;
  return <Glyph size={16} stroke={1.7} style={{ flex: 'none' }} />;
}

interface Props {
  host?: string;
  onPick(host: string): void;
  /** In place of the button that names the host. */
  target?(toggle: () => void): ReactElement;
}

export function HostMenu({ host = LOCAL_HOST, onPick, target }: Props): ReactElement {
  const known = useKnownHosts();
  const typedItem = (search: string): SearchItem | undefined =>
    search && !known.some(({ name }) => name === search)
      ? { value: search, label: `Connect to ${search}`, icon: <IconPlugConnected size={16} /> }
      : undefined;
  const button = (toggle: () => void): ReactElement => (
    <Button
      variant="default"
      w={200}
      flex="none"
      justify="flex-start"
      aria-label={`Host: ${hostLabel(host)}`}
      leftSection={<HostIcon host={host} />}
      rightSection={<IconChevronDown size={14} />}
      styles={{ label: { flex: 1 } }}
      onClick={toggle}
    >
      {hostLabel(host)}
    </Button>
  );
  return (
    <SearchMenu
      prompt="Search, or type user@host"
      width={360}
      items={known.map(({ name, note, connected }) => ({
        value: name,
        label: hostLabel(name),
        icon: <HostIcon host={name} />,
        note: name === LOCAL_HOST ? LOCAL_HOST : connected ? 'connected' : note,
      }))}
      typedItem={typedItem}
      moreItems={[{ value: EDIT_PROFILES, label: 'Host Profiles…', icon: <IconSettings size={16} stroke={1.7} /> }]}
      onPick={(value) => (value === EDIT_PROFILES ? editProfiles() : onPick(value))}
      target={target ?? button}
    />
  );
}
