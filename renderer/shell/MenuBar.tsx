import { Menu, Menubar, Text, UnstyledButton } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { Fragment, type ReactElement } from 'react';
import { ACTIONS, MENUS } from '../../shared/actions.ts';
import { availableActions, runAction } from './actions.ts';
import { Logo } from './Logo.tsx';
import { shortcutLabel } from './shortcuts.ts';

/** Mounted as its menu opens, so that it shows what can be done then. */
function MenuItems({ menu }: { menu: string }): ReactElement[] {
  const available = availableActions();
  return ACTIONS.filter((action) => action.menu === menu).map((action) => (
    <Fragment key={action.id}>
      {'divided' in action && <Menu.Divider />}
      <Menu.Item
        disabled={!available[action.id]}
        rightSection={
          <Text span size="xs" c="dimmed" ml="lg" aria-hidden>
            {shortcutLabel(action)}
          </Text>
        }
        onClick={() => runAction(action.id)}
      >
        {action.label}
      </Menu.Item>
    </Fragment>
  ));
}

export function MenuBar(): ReactElement {
  const palette = ACTIONS.find(({ id }) => id === 'palette');
  return (
    <header className="menu-bar">
      <Logo size={18} />
      <Menubar>
        {MENUS.map((menu) => (
          <Menubar.Menu key={menu} transitionProps={{ duration: 0 }}>
            <Menubar.Target>{menu}</Menubar.Target>
            <Menubar.Dropdown miw={200}>
              <MenuItems menu={menu} />
            </Menubar.Dropdown>
          </Menubar.Menu>
        ))}
      </Menubar>
      <UnstyledButton className="palette-button" onClick={() => runAction('palette')}>
        <IconSearch size={13} />
        Find a command
        <kbd>{palette && shortcutLabel(palette)}</kbd>
      </UnstyledButton>
    </header>
  );
}
