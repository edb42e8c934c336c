import { Checkbox, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { Source } from '../../shared/scene/document.ts';
import { Dialog, FormButtons } from '../common/Dialog.tsx';
import { Form } from '../common/Form.tsx';
import { hostPhrase } from '../common/format.ts';
import { folderOf, joinPath, stemOf } from '../common/paths.ts';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { useTask } from '../common/use-task.ts';
import { closeDialog } from '../state/dialogs.ts';
import { exportSeries } from './export-series.ts';

export function HorizonExportDialog({ source: { host, path } }: { source: Source }): ReactElement {
  const [folder, setFolder] = useState(joinPath(folderOf(path), `${stemOf(path)}_vtk`));
  const [replace, setReplace] = useState(false);
  const task = useTask();
  const request = { horizonsOf: path, path: folder.trim(), replace };
  return (
    <Dialog title="Export Horizons" size={520} onClose={closeDialog}>
      <Form onSubmit={() => task.start('Writing', (context) => exportSeries(host, request, context))}>
        <Stack gap="xs">
          <Text>
            Writes each horizon's surface, trajectory and spin on {hostPhrase(host)}: a .vtu file for each time, with a
            .pvd index for ParaView and a .visit index for VisIt.
          </Text>
          <TextInput label="Folder" data-autofocus value={folder} onChange={(event) => setFolder(event.target.value)} />
          <Checkbox label="Replace an earlier export" checked={replace} onChange={() => setReplace(!replace)} />
          <TaskStatus task={task} />
        </Stack>
        <FormButtons label="Export" disabled={!folder.trim() || !!task.progress} onCancel={closeDialog} />
      </Form>
    </Dialog>
  );
}
