import { Menu, UnstyledButton } from '@mantine/core';
import { IconDots } from '@tabler/icons-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useState } from 'react';
import { IconButton } from '../common/IconButton.tsx';

interface Props {
  level: 'source' | 'plot' | 'operator';
  name: string;
  note?: string;
  icon: ReactNode;
  selected: boolean;
  off?: boolean;
  /** State marks and switches, before the menu. */
  trailing?: ReactNode;
  menu: ReactNode;
  onSelect(): void;
}

function moveBetweenRows(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const rows = [...document.querySelectorAll<HTMLElement>('.pipeline-row > .name')];
  const next = rows[rows.indexOf(event.currentTarget) + step];
  next?.focus();
  next?.click();
}

export function Row({ level, name, note, icon, selected, off, trailing, menu, onSelect }: Props): ReactElement {
  const [menuOpened, setMenuOpened] = useState(false);
  const title = [name, note].filter(Boolean).join(' ');
  return (
    <div className="pipeline-row" data-level={level} data-selected={selected || undefined} data-off={off || undefined}>
      <UnstyledButton
        className="name"
        title={title}
        aria-label={title}
        aria-current={selected}
        onClick={onSelect}
        onKeyDown={moveBetweenRows}
        onContextMenu={(event) => {
          event.preventDefault();
          onSelect();
          setMenuOpened(true);
        }}
      >
        {icon}
        <b>{name}</b>
        {note && (
          // Variables in folders differ at their ends, so that is the part to keep.
          <span dir={note.includes('/') ? 'rtl' : undefined}>
            <bdi>{note}</bdi>
          </span>
        )}
      </UnstyledButton>
      {trailing}
      <Menu position="bottom-start" opened={menuOpened} onChange={setMenuOpened}>
        <Menu.Target>
          <IconButton icon={IconDots} size={23} label={`More for ${title}`} />
        </Menu.Target>
        <Menu.Dropdown miw={170}>{menu}</Menu.Dropdown>
      </Menu>
    </div>
  );
}
