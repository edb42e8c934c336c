import { Combobox, Group, Text, useCombobox } from '@mantine/core';
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { bestMatches } from './search.ts';

export interface SearchItem {
  value: string;
  label?: string;
  icon?: ReactNode;
  /** Dimmed, on the right. */
  note?: string;
  /** Dimmed, on a line of its own. */
  description?: string;
  disabled?: boolean;
}

interface Props {
  /** Names the list, and is the search field's placeholder. */
  prompt: string;
  items: SearchItem[];
  /** An item made from the search itself, whose label holds it as a word. */
  typedItem?(search: string): SearchItem | undefined;
  /** Commands that follow the matches. */
  moreItems?: SearchItem[];
  width?: number;
  onPick(value: string): void;
  /** Given the function that opens the menu, makes its button. */
  target(toggle: () => void): ReactElement;
}

const MOST_LISTED = 300;

/** A button's menu that is narrowed by typing. */
export function SearchMenu({ prompt, items, typedItem, moreItems, width = 300, onPick, target }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const store = useCombobox({
    onDropdownOpen: () => {
      setSearch('');
      store.focusSearchInput();
    },
    onDropdownClose: (source) => source === 'keyboard' && store.focusTarget(),
  });
  const { dropdownOpened, selectFirstOption } = store;
  useEffect(() => {
    if (dropdownOpened) selectFirstOption();
  }, [dropdownOpened, search]);
  const typed = typedItem?.(search.trim());
  const candidates = items.map((item) => ({ label: item.value, ...item }));
  // What was typed ranks as a match at the start of a word: below names that begin so, above looser matches.
  const matches = bestMatches(typed ? [...candidates, { label: typed.value, ...typed }] : candidates, search);
  const listed = [...matches.slice(0, MOST_LISTED), ...(moreItems ?? [])];
  return (
    <Combobox
      store={store}
      size="xs"
      width={width}
      position="bottom-start"
      shadow="md"
      keepMounted={false}
      onOptionSubmit={(value) => {
        store.closeDropdown();
        store.focusTarget();
        onPick(value);
      }}
    >
      <Combobox.Target targetType="button" withKeyboardNavigation={false}>
        {target(() => store.toggleDropdown())}
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Search
          placeholder={prompt}
          aria-label={prompt}
          spellCheck={false}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <Combobox.Options aria-label={prompt} mah="min(420px, 55vh)" tabIndex={0} style={{ overflowY: 'auto' }}>
          {listed.map(({ value, label = value, icon, note, description, disabled }) => (
            <Combobox.Option key={value} value={value} disabled={disabled} className="search-item">
              <Group gap={8} wrap="nowrap">
                {icon}
                <Text span truncate flex="0 1 auto">
                  {label}
                </Text>
                <Text span size="xs" truncate flex="1 1 0" ta="right" className="note">
                  {note}
                </Text>
              </Group>
              {description && (
                <Text size="xs" className="note">
                  {description}
                </Text>
              )}
            </Combobox.Option>
          ))}
        </Combobox.Options>
        {listed.length === 0 && <Combobox.Empty>Nothing matches.</Combobox.Empty>}
        {matches.length > MOST_LISTED && <Combobox.Footer>Type to narrow the list.</Combobox.Footer>}
      </Combobox.Dropdown>
    </Combobox>
  );
}
