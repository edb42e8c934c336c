import { IconPalette } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { colorTableGradient, colorTableNames } from '../../shared/color/tables.ts';
import { SearchMenu } from '../common/SearchMenu.tsx';
import { useRequest } from '../common/use-request.ts';
import { app } from '../connection.ts';
import { openDialog } from '../state/dialogs.ts';
import { edit, useScene } from '../state/scene.ts';
import type { ControlProps } from './control.ts';
import { PickerButton } from './PickerButton.tsx';

/** No table's name can be this. */
const EDIT_TABLES = '\nedit';

export function ColorTableControl({ id, value, onChange }: ControlProps<string>): ReactElement {
  const inScene = useScene(({ scene }) => scene.colorTables);
  const [openings, setOpenings] = useState(0);
  const onDisk = useRequest(openings || null, (signal) => app.call('colorTables.list', null, { signal })).value?.tables;
  const tables = { ...onDisk, ...inScene };
  const swatch = (name: string, width: number): ReactElement => (
    <i className="gradient" style={{ width, background: colorTableGradient(name, tables) }} />
  );
  const pick = (name: string): void => {
    // A scene carries the tables that it uses, so that a session looks the same on another computer.
    if (onDisk?.[name] && !inScene[name]) edit({ type: 'setColorTable', name, table: onDisk[name] });
    onChange(name);
  };
  return (
    <SearchMenu
      prompt="Search colour tables"
      width={270}
      items={colorTableNames(tables).map((name) => ({ value: name, icon: swatch(name, 96) }))}
      moreItems={[{ value: EDIT_TABLES, label: 'Edit colour tables…', icon: <IconPalette size={15} /> }]}
      onPick={(name) => (name === EDIT_TABLES ? openDialog({ kind: 'color-tables' }) : pick(name))}
      target={(toggle) => (
        <PickerButton
          id={id}
          swatch={swatch(value, 32)}
          onClick={() => {
            setOpenings(openings + 1);
            toggle();
          }}
        >
          {value}
        </PickerButton>
      )}
    />
  );
}
