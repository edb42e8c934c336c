import {
  Checkbox,
  Group,
  NativeSelect,
  NumberInput,
  Stack,
  Text,
  TextInput,
  useComputedColorScheme,
} from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { LARGEST_SIDE } from '../../../shared/protocol/scripting.ts';
import { sliderOf } from '../../../shared/scene/time.ts';
import { Dialog, FormButtons } from '../../common/Dialog.tsx';
import { Form } from '../../common/Form.tsx';
import { TaskStatus } from '../../common/TaskStatus.tsx';
import { type TaskContext, useTask } from '../../common/use-task.ts';
import { saveUserFile } from '../../common/user-files.ts';
import { notify } from '../../state/notices.ts';
import { currentScene } from '../../state/scene.ts';
import { openViews } from '../open-views.ts';
import { FORMATS, type Format, saveView } from './save-view.ts';

const GROUPS = { image: 'Image', movie: 'Movie of the time steps', geometry: 'Drawn geometry', curves: 'Curves' };

/** Saves a view on this computer, as an image, a movie, geometry or curves. */
export function SaveWindowDialog({ viewId, onClose }: { viewId: string; onClose(): void }): ReactElement {
  const view = openViews.get(viewId);
  const { steps } = sliderOf(currentScene(), viewId);
  const layers = view?.picture?.layers ?? [];
  const shown = view?.framing?.size ?? { width: 512, height: 384 };
  const theme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const [format, setFormat] = useState<Format>('png');
  const [name, setName] = useState('farglass');
  const [white, setWhite] = useState(false);
  const [numbers, setNumbers] = useState({
    width: Math.round(shown.width) * 2,
    height: Math.round(shown.height) * 2,
    first: 0,
    last: steps - 1,
    framesPerSecond: 12,
  });
  const task = useTask();
  const { kind } = FORMATS[format];
  const painted = kind === 'image' || kind === 'movie';

  const offered = {
    image: true,
    movie: steps > 1,
    geometry: layers.some(({ items }) => items?.length),
    curves: layers.some(({ series }) => series?.length),
  };
  const formats = Object.entries(GROUPS).flatMap(([key, group]) => {
    const items = Object.entries(FORMATS).filter(([, entry]) => entry.kind === key);
    return offered[key as keyof typeof GROUPS]
      ? { group, items: items.map(([value, { label }]) => ({ value, label })) }
      : [];
  });
  const number = (field: keyof typeof numbers, label: string, min: number, max: number): ReactElement => (
    <NumberInput
      label={label}
      min={min}
      max={max}
      allowDecimal={false}
      hideControls
      defaultValue={numbers[field]}
      onChange={(value) => setNumbers({ ...numbers, [field]: Number(value) })}
    />
  );

  const save = async ({ signal, report }: TaskContext): Promise<void> => {
    const { width, height, first, last, framesPerSecond } = numbers;
    const stem = name
      .trim()
      .replace(new RegExp(`\\.${format}$`, 'i'), '')
      .replace(/[/\\]/g, '_');
    const { file, reduced } = await saveView({
      scene: currentScene(),
      viewId,
      format,
      signal,
      size: { width, height },
      shown,
      theme: white ? 'light' : theme,
      bounds: view?.picture?.bounds,
      movie: { name: stem, steps: [first, last], framesPerSecond: Math.max(1, framesPerSecond) },
      onFrame: (done, total) => report({ label: `Frame ${done + 1} of ${total}`, fraction: done / total }),
    });
    if (signal.aborted) return;
    saveUserFile(`${stem}.${format}`, file);
    if (reduced)
      notify(`${stem}.${format} has reduced detail: the whole is more than this computer can draw.`, {
        tone: 'warning',
      });
    onClose();
  };

  return (
    <Dialog title="Save Window" size={420} onClose={onClose}>
      <Form onSubmit={() => task.start('Fetching full detail', save)}>
        <Stack gap="xs">
          <Group grow>
            <TextInput label="Name" data-autofocus value={name} onChange={(event) => setName(event.target.value)} />
            <NativeSelect
              label="Format"
              data={formats}
              value={format}
              onChange={(event) => setFormat(event.target.value as Format)}
            />
          </Group>
          {painted && (
            <Group grow>
              {number('width', 'Width', 1, LARGEST_SIDE)}
              {number('height', 'Height', 1, LARGEST_SIDE)}
            </Group>
          )}
          {kind === 'movie' && (
            <Group grow>
              {number('first', 'First step', 0, steps - 1)}
              {number('last', 'Last step', 0, steps - 1)}
              {format === 'mp4' && number('framesPerSecond', 'Steps a second', 1, 120)}
            </Group>
          )}
          {painted && theme === 'dark' && (
            <Checkbox label="In the light theme, for print" checked={white} onChange={() => setWhite(!white)} />
          )}
          {kind === 'geometry' && (
            <Text c="dimmed">This is what is drawn. For zones and exact values, use Export Database.</Text>
          )}
          <TaskStatus task={task} />
        </Stack>
        <FormButtons label="Save" disabled={!name.trim() || Boolean(task.progress)} onCancel={onClose} />
      </Form>
    </Dialog>
  );
}
