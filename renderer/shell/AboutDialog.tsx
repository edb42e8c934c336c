import { Group, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { ACTIONS } from '../../shared/actions.ts';
import { Dialog } from '../common/Dialog.tsx';
import { Facts } from '../common/Facts.tsx';
import { useAppState } from '../state/app-state.ts';
import { closeDialog } from '../state/dialogs.ts';
import { Logo } from './Logo.tsx';
import { shortcutLabel } from './shortcuts.ts';

const POINTER = {
  Turn: 'Drag',
  Pan: 'Shift and drag, or the right button',
  Roll: 'Ctrl and drag',
  Zoom: 'Wheel, or pinch',
  'By keyboard': 'Arrows, + and −, and 0 to reset',
};

export function AboutDialog(): ReactElement {
  const version = useAppState((state) => state.version);
  const keys = Object.fromEntries(ACTIONS.map((action) => [action.label.replace('…', ''), shortcutLabel(action)]));
  return (
    <Dialog title="Shortcuts and About" size={620} onClose={closeDialog}>
      <SimpleGrid cols={2}>
        <div>
          <h3 className="heading">Keys</h3>
          <Facts facts={keys} />
        </div>
        <div>
          <h3 className="heading">In a view</h3>
          <Facts facts={POINTER} />
          <Group mt="xl" gap="sm" wrap="nowrap">
            <Logo size={36} />
            <div>
              <Text fw={600}>Farglass {version}</Text>
              <Text size="xs" c="dimmed">
                Free software under the BSD 3-Clause licence.
              </Text>
            </div>
          </Group>
        </div>
      </SimpleGrid>
    </Dialog>
  );
}
