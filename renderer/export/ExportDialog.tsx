import { Checkbox, MultiSelect, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { FarglassError } from '../../shared/errors.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { requestFor, stepOf } from '../../shared/scene/requests.ts';
import { count } from '../../shared/text.ts';
import { Dialog, FormButtons } from '../common/Dialog.tsx';
import { Form } from '../common/Form.tsx';
import { hostPhrase } from '../common/format.ts';
import { folderOf, joinPath, stemOf } from '../common/paths.ts';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { type TaskContext, useTask } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { variablesFor } from '../pipeline/plot-variables.ts';
import { closeDialog } from '../state/dialogs.ts';
import { notify } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';
import { exportSeries } from './export-series.ts';

const MOST_CHECKED = 100_000;

/** Writes a plot's data, after its operators, on the host that holds its source. */
export function ExportDialog({ plot, source }: { plot: PlotNode; source: Source }): ReactElement {
  const { host, info } = source;
  const available = variablesFor(['scalar', 'vector', 'curve'], source);
  const [folder, setFolder] = useState(folderOf(source.path));
  const [name, setName] = useState(`${stemOf(source.path)}_export`);
  const [variables, setVariables] = useState(available.filter((variable) => variable === plot.variable));
  const [steps, setSteps] = useState('one');
  const allSteps = steps !== 'one';
  const [replacing, setReplacing] = useState(false);
  const task = useTask();

  const write = async ({ signal, report }: TaskContext): Promise<void> => {
    const request = requestFor(currentScene(), plot, allSteps ? Number.MAX_SAFE_INTEGER : undefined);
    if (!request) throw new FarglassError('This source has no data yet at this time.');
    const states = allSteps ? [...Array(info.timeSteps).keys()] : [request.pipeline.state];
    const stems = states.map((state) => name.trim() + (allSteps ? `_${String(state).padStart(4, '0')}` : ''));
    const place = await app.call(
      'files.list',
      { host, path: folder.trim(), filter: name.trim(), group: false, hidden: true, limit: MOST_CHECKED },
      { signal },
    );
    if (steps === 'series') {
      const path = joinPath(place.path, name.trim());
      return exportSeries(
        host,
        { pipeline: request.pipeline, variables, path, replace: replacing },
        { signal, report },
      );
    }
    const taken = place.entries.find(
      (entry) => stems.includes(entry.name) || stems.includes(entry.name.replace(/\.p?vt\w$/, '')),
    );
    if (taken && !replacing) {
      throw new FarglassError(`${joinPath(place.path, taken.name)} is there already.`, {
        hint: 'Choose another name, or allow replacing.',
      });
    }
    const written: string[] = [];
    for (const [index, state] of states.entries()) {
      if (allSteps) report({ label: `Step ${state + 1} of ${states.length}`, fraction: state / states.length });
      const path = joinPath(place.path, stems[index]);
      const job = { host, pipeline: { ...request.pipeline, ...stepOf(info, state) }, path, variables };
      written.push(...(await app.call('engine.export', job, { signal, onItem: allSteps ? undefined : report })).files);
    }
    notify(`Wrote ${count(written.length, 'file')} on ${hostPhrase(host)}.`, { details: written.join('\n') });
    closeDialog();
  };
  return (
    <Dialog title="Export Database" size={520} onClose={closeDialog}>
      <Form onSubmit={() => task.start('Writing', write)}>
        <Stack gap="xs">
          <Text>
            Writes the data of {plot.type} {plot.variable}, after its operators and in full precision, as VTK XML on{' '}
            {hostPhrase(host)}.
          </Text>
          <TextInput label="Folder" value={folder} onChange={(event) => setFolder(event.target.value)} />
          <TextInput
            label="Name"
            description={
              steps === 'series'
                ? 'Of the .pvd and .visit files, and of the folder that holds the steps.'
                : 'The extension is added. Several domains get a file each, and an index.'
            }
            data-autofocus
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          <MultiSelect
            label="Variables"
            searchable
            limit={300}
            data={available}
            value={variables}
            onChange={setVariables}
          />
          {info.timeSteps > 1 && (
            <NativeSelect
              label="Steps"
              data={[
                { value: 'one', label: 'This step' },
                { value: 'numbered', label: `All ${info.timeSteps} steps, numbered` },
                { value: 'series', label: `All ${info.timeSteps} steps, with .pvd and .visit indexes` },
              ]}
              value={steps}
              onChange={(event) => setSteps(event.target.value)}
            />
          )}
          <Checkbox
            label="Replace files of the same name"
            checked={replacing}
            onChange={() => setReplacing(!replacing)}
          />
          <TaskStatus task={task} />
        </Stack>
        <FormButtons label="Export" disabled={!name.trim() || !!task.progress} onCancel={closeDialog} />
      </Form>
    </Dialog>
  );
}
