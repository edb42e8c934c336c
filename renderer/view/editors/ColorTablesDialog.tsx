import { Button, Checkbox, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { writeColorTableFile } from '../../../shared/attribute-files/color-table-file.ts';
import { BUILT_IN_TABLES } from '../../../shared/color/built-in.ts';
import type { ColorTable } from '../../../shared/color/control-points.ts';
import { colorTableNames, findColorTable, type UserTables } from '../../../shared/color/tables.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { Dialog, DialogButtons } from '../../common/Dialog.tsx';
import { TaskStatus } from '../../common/TaskStatus.tsx';
import { useRequest } from '../../common/use-request.ts';
import { useTask } from '../../common/use-task.ts';
import { saveUserFile } from '../../common/user-files.ts';
import { app } from '../../connection.ts';
import { applyCommands, useScene } from '../../state/scene.ts';
import { useSelected } from '../../state/selection.ts';
import { StopEditor } from './StopEditor.tsx';

interface Draft {
  from: string;
  name: string;
  table: ColorTable;
}

const PLOT_COLORS = 'This plot’s colours';

function draftOf(from: string, tables: UserTables, plot?: PlotNode): Draft {
  if (from === PLOT_COLORS) return { from, name: 'my_table', table: plot?.attributes.colorControlPoints as ColorTable };
  return { from, name: Object.hasOwn(tables, from) ? from : `my_${from}`, table: findColorTable(from, tables) };
}

/** Makes a colour table from another. It is kept in the scene and as a `.ct` file in the user's home. */
export function ColorTablesDialog({ onClose }: { onClose(): void }): ReactElement {
  const { plot } = useSelected();
  const inScene = useScene(({ scene }) => scene.colorTables);
  const onDisk = useRequest('tables', (signal) => app.call('colorTables.list', null, { signal })).value?.tables;
  const tables = { ...onDisk, ...inScene };
  const names = [...(plot?.attributes.colorControlPoints ? [PLOT_COLORS] : []), ...colorTableNames(tables)];
  const [draft, setDraft] = useState(() =>
    draftOf(
      names.find((name) => name === PLOT_COLORS || name === plot?.attributes.colorTableName) ?? 'viridis',
      tables,
      plot,
    ),
  );
  const [use, setUse] = useState(true);
  const task = useTask();
  const { table } = draft;
  const name = draft.name.trim();
  const uses: Attributes = { colorTableName: name, colorControlPoints: table, colorType: 'ColorByColorTable' };
  const attributes = Object.fromEntries(Object.entries(uses).filter(([field]) => plot && field in plot.attributes));
  const usable = plot && Object.keys(attributes).length > 0;
  const taken = name !== draft.from && (Object.hasOwn(tables, name) || Object.hasOwn(BUILT_IN_TABLES, name));

  const save = async (): Promise<void> => {
    await app.call('colorTables.save', { name, table });
    await applyCommands([
      { type: 'setColorTable', name, table },
      ...(usable && use ? [{ type: 'updatePlot', plotId: plot.id, attributes } as const] : []),
    ]);
    onClose();
  };
  return (
    <Dialog title="Colour Tables" size={480} onClose={onClose}>
      <Stack gap="sm">
        <Group grow align="flex-start">
          <NativeSelect
            label="Start from"
            data-autofocus
            data={names}
            value={draft.from}
            onChange={(event) => setDraft(draftOf(event.target.value, tables, plot))}
          />
          <TextInput
            label="Save as"
            value={draft.name}
            description={taken && 'Replaces the table of that name.'}
            inputWrapperOrder={['label', 'input', 'description']}
            onChange={(event) => setDraft({ ...draft, name: event.target.value })}
          />
        </Group>
        <StopEditor table={table} onChange={(changed) => setDraft({ ...draft, table: changed })} />
        {usable && (
          <Checkbox label={`Use it for ${plot.type} ${plot.variable}`} checked={use} onChange={() => setUse(!use)} />
        )}
        <TaskStatus task={task} />
      </Stack>
      <DialogButtons
        aside={
          <Button
            variant="default"
            disabled={!name}
            onClick={() => saveUserFile(`${name}.ct`, writeColorTableFile(table))}
          >
            Export .ct
          </Button>
        }
      >
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button disabled={!name} onClick={() => task.start('Saving', save)}>
          Save
        </Button>
      </DialogButtons>
    </Dialog>
  );
}
