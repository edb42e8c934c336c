import { Button, Checkbox, MultiSelect, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { FarglassError } from '../../shared/errors.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import { describeSeries } from '../../shared/protocol/series-export.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { requestFor } from '../../shared/scene/requests.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { Form } from '../common/Form.tsx';
import { count, hostPhrase } from '../common/format.ts';
import { folderOf, joinPath, stemOf } from '../common/paths.ts';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { type TaskContext, useTask } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { variablesFor } from '../pipeline/plot-variables.ts';
import { closeDialog } from '../state/dialogs.ts';
import { notify } from '../state/notices.ts';
import { currentScene } from '../state/scene.ts';

const MOST_CHECKED = 100_000;

type Scope = 'step' | 'numbered' | 'series' | 'horizons';

const NAME_HINTS: Record<Scope, string> = {
  step: 'The extension is added. Several domains get a file each, and an index.',
  numbered: "The step's number and the extension are added. Several domains get a file each, and an index.",
  series: 'Of the .pvd and the .visit file, and of the folder that holds the steps.',
  horizons: "Of the folder that gets a .pvd, a .visit and a folder of steps for each horizon's surface, path and spin.",
};

function scopesOf({ timeSteps, horizons }: SourceInfo): { value: Scope; label: string }[] {
  const changing: [Scope, string][] = [
    ['numbered', `All ${timeSteps} steps, numbered`],
    ['series', `All ${timeSteps} steps, with .pvd and .visit indexes`],
  ];
  const ofRun: [Scope, string][] = horizons ? [['horizons', 'Every horizon: surfaces, trajectories and spins']] : [];
  return [['step', 'This step'] as const, ...(timeSteps > 1 ? changing : []), ...ofRun].map(([value, label]) => ({
    value,
    label,
  }));
}

/** Writes a plot's data, after its operators, on the host that holds its source. */
export function ExportDialog({ plot, source }: { plot: PlotNode; source: Source }): ReactElement {
  const { host, info } = source;
  const available = variablesFor(['scalar', 'vector', 'curve'], source);
  const [folder, setFolder] = useState(folderOf(source.path));
  const [name, setName] = useState(`${stemOf(source.path)}_export`);
  const [variables, setVariables] = useState(available.filter((variable) => variable === plot.variable));
  const [scope, setScope] = useState<Scope>('step');
  const scopes = scopesOf(info);
  const allSteps = scope !== 'step';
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
    if (scope === 'series' || scope === 'horizons') {
      const what = scope === 'series' ? { pipeline: request.pipeline, variables } : { horizonsOf: source.path };
      const job = { host, path: joinPath(place.path, name.trim()), replace: replacing, ...what };
      const { series, warnings } = await app.call('engine.exportSeries', job, { signal, onItem: report });
      const details = [...series.map(describeSeries), ...warnings].join('\n');
      notify(`Wrote ${series.length} series on ${hostPhrase(host)}.`, { details });
      return closeDialog();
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
      const job = { host, pipeline: { ...request.pipeline, state }, path, variables };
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
            Writes{' '}
            {scope === 'horizons'
              ? 'the horizons'
              : `the data of ${plot.type} ${plot.variable}, after its operators and`}{' '}
            in full precision, as VTK XML on {hostPhrase(host)}.
          </Text>
          {scopes.length > 1 && (
            <NativeSelect
              label="What"
              data={scopes}
              value={scope}
              onChange={(event) => setScope(event.target.value as Scope)}
            />
          )}
          <TextInput label="Folder" value={folder} onChange={(event) => setFolder(event.target.value)} />
          <TextInput
            label="Name"
            description={NAME_HINTS[scope]}
            data-autofocus
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          {scope !== 'horizons' && (
            <MultiSelect
              label="Variables"
              searchable
              limit={300}
              data={available}
              value={variables}
              onChange={setVariables}
            />
          )}
          <Checkbox
            label="Replace files of the same name"
            checked={replacing}
            onChange={() => setReplacing(!replacing)}
          />
          <TaskStatus task={task} />
        </Stack>
        <DialogButtons>
          <Button variant="default" onClick={closeDialog}>
            Cancel
          </Button>
          <Button type="submit" disabled={!name.trim() || !!task.progress}>
            Export
          </Button>
        </DialogButtons>
      </Form>
    </Dialog>
  );
}
