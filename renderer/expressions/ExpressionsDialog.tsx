import './expressions.css';
import { Group, NavLink } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { Dialog } from '../common/Dialog.tsx';
import { closeDialog } from '../state/dialogs.ts';
import { useScene } from '../state/scene.ts';
import { ExpressionForm } from './ExpressionForm.tsx';

export function ExpressionsDialog(): ReactElement {
  const expressions = useScene(({ scene }) => scene.expressions);
  const [shownName, setShownName] = useState<string>();
  const shown = expressions.find(({ name }) => name === shownName);
  return (
    <Dialog title="Expressions" size={780} onClose={closeDialog}>
      <Group align="stretch" wrap="nowrap">
        <nav className="expression-list" aria-label="Expressions">
          {expressions.map(({ name }) => (
            <NavLink
              key={name}
              component="button"
              label={name}
              noWrap
              active={name === shownName}
              onClick={() => setShownName(name)}
            />
          ))}
          <NavLink
            component="button"
            label="New expression"
            leftSection={<IconPlus size={14} />}
            active={!shown}
            onClick={() => setShownName(undefined)}
          />
        </nav>
        <ExpressionForm key={shown?.name} saved={shown} onSaved={setShownName} />
      </Group>
    </Dialog>
  );
}
