import { Combobox, Group, Text, TextInput, useCombobox } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactElement, useEffect, useState } from 'react';
import { Dialog } from '../common/Dialog.tsx';
import { bestMatches } from '../common/search.ts';
import { useKnownHosts } from '../hosts/known-hosts.ts';
import { closeDialog } from '../state/dialogs.ts';
import { paletteCommands } from './palette-commands.ts';

const MOST_LISTED = 80;

function CommandSearch(): ReactElement {
  const hosts = useKnownHosts();
  const [commands] = useState(() => paletteCommands(hosts.map(({ name }) => name)));
  const [search, setSearch] = useState('');
  const store = useCombobox({ opened: true, onDropdownClose: (source) => source === 'keyboard' && closeDialog() });
  const listed = bestMatches(commands, search).slice(0, MOST_LISTED);
  useEffect(() => void store.selectFirstOption(), [search, store.listId]);
  return (
    <Combobox
      store={store}
      size="xs"
      onOptionSubmit={(index) => {
        closeDialog();
        listed[Number(index)].run();
      }}
    >
      <Combobox.EventsTarget withExpandedAttribute>
        <TextInput
          size="sm"
          autoFocus
          data-autofocus
          aria-label="Search commands"
          placeholder="A command, plot, operator, query or host"
          leftSection={<IconSearch size={15} />}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      </Combobox.EventsTarget>
      <Combobox.Options aria-label="Commands" mt="xs" mah={360} tabIndex={0} className="palette-list">
        {listed.map(({ label, note }, index) => (
          <Combobox.Option key={label + note} value={String(index)} className="search-item">
            <Group justify="space-between" wrap="nowrap">
              <Text span flex="none">
                {label}
              </Text>
              <Text span size="xs" truncate="start" className="note">
                {note}
              </Text>
            </Group>
          </Combobox.Option>
        ))}
      </Combobox.Options>
      {listed.length === 0 && <Combobox.Empty>Nothing matches.</Combobox.Empty>}
    </Combobox>
  );
}

export function Palette(): ReactElement {
  return (
    <Dialog title="Commands" size={560} centered={false} yOffset={70} onClose={closeDialog}>
      <CommandSearch />
    </Dialog>
  );
}
