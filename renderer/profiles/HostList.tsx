import { Button, Group, Text, TextInput, UnstyledButton } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { toFailure } from '../../shared/errors.ts';
import { freeName, profileFromAddress } from '../../shared/profiles/templates.ts';
import { Form } from '../common/Form.tsx';
import { pickUserFiles, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { attempt } from '../state/notices.ts';
import { useProfiles } from '../state/profiles.ts';

interface Props {
  selected?: string;
  unsaved: string[];
  /** What the box for a new host starts with. */
  address: string;
  onSelect(name: string): void;
  onImport(files: UserFile[]): Promise<void>;
}

const reveal = (row: HTMLElement | null): void => void row?.scrollIntoView({ block: 'nearest' });

export function HostList({ selected, unsaved, onSelect, onImport, ...initial }: Props): ReactElement {
  const { entries, problems } = useProfiles();
  const [address, setAddress] = useState(initial.address);
  const [problem, setProblem] = useState<string>();
  const add = async (): Promise<void> => {
    const profile = profileFromAddress(address);
    const names = entries.map(({ name }) => name);
    const hostNickname = freeName(profile.hostNickname, [...names, 'localhost']);
    await app.call('profiles.save', { profile: { ...profile, hostNickname } });
    setAddress('');
    onSelect(hostNickname);
  };
  return (
    <div className="profile-hosts">
      <Form onSubmit={() => add().catch((error) => setProblem(toFailure(error).message))}>
        <Group gap={6} wrap="nowrap" align="start">
          <TextInput
            aria-label="New host"
            placeholder="user@host"
            flex={1}
            value={address}
            error={problem}
            data-autofocus
            onChange={(event) => {
              setAddress(event.target.value);
              setProblem(undefined);
            }}
          />
          <Button type="submit" variant="default" flex="none" disabled={!address.trim()}>
            Add
          </Button>
        </Group>
      </Form>
      <nav aria-label="Hosts">
        {entries.map(({ name, profile }) => (
          <UnstyledButton
            key={name}
            ref={name === selected ? reveal : undefined}
            className="profile-row"
            aria-current={name === selected}
            onClick={() => onSelect(name)}
          >
            {name}
            <small>{unsaved.includes(name) ? 'Not saved' : profile.host}</small>
          </UnstyledButton>
        ))}
        {problems.map((text) => (
          <Text key={text} size="xs" c="var(--caution)" p={8} className="wrap-anywhere">
            {text}
          </Text>
        ))}
      </nav>
      <Button
        variant="default"
        flex="none"
        leftSection={<IconFileImport size={15} />}
        onClick={() => attempt(pickUserFiles('', true).then(onImport))}
      >
        Import VisIt profiles…
      </Button>
      <Text size="xs" c="dimmed" ta="center">
        or drop host_*.xml files here
      </Text>
    </div>
  );
}
