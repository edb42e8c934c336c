import { Button, Checkbox, Group, NumberInput, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { DEFAULT_IMAGE_NAME } from '../../shared/protocol/following.ts';
import { LARGEST_SIDE } from '../../shared/protocol/scripting.ts';
import { sliderOf, stateAt } from '../../shared/scene/time.ts';
import { count } from '../../shared/text.ts';
import { Dialog, FormButtons } from '../common/Dialog.tsx';
import { Form } from '../common/Form.tsx';
import { stemOf } from '../common/paths.ts';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { type TaskContext, useTask } from '../common/use-task.ts';
import { pickUserFiles, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useScene } from '../state/scene.ts';
import { useSelected } from '../state/selection.ts';
import { checkImageSize } from '../view/save/snapshot.ts';

/** Starts saving an image of each cycle of a source, on this computer. */
export function CycleImagesDialog({ sourceId }: { sourceId: string }): ReactElement | undefined {
  const scene = useScene((state) => state.scene);
  const source = scene.sources.find(({ id }) => id === sourceId);
  const { view } = useSelected();
  const [folder, setFolder] = useState(`~/farglass-images/${stemOf(source?.path ?? '')}`);
  const [name, setName] = useState(DEFAULT_IMAGE_NAME);
  const [size, setSize] = useState({ width: 1024, height: 768 });
  const [earlier, setEarlier] = useState(true);
  const [replacing, setReplacing] = useState(false);
  const [actions, setActions] = useState<UserFile>();
  const task = useTask();
  if (!source) return undefined;
  const shown = stateAt(source.info, sliderOf(scene, view.id), view.state) ?? 0;

  const start = async ({ signal }: TaskContext): Promise<void> => {
    checkImageSize(size);
    const choices = { folder: folder.trim(), name: name.trim(), size, resume: !replacing, actions };
    await app.call('recording.start', { sourceId, firstState: earlier ? 0 : shown, ...choices }, { signal });
    closeDialog();
  };
  const pickActions = async (): Promise<void> => setActions((await pickUserFiles('.json,.yaml,.yml')).at(0));
  const side = (field: keyof typeof size, label: string): ReactElement => (
    <NumberInput
      label={label}
      min={1}
      max={LARGEST_SIDE}
      allowDecimal={false}
      hideControls
      defaultValue={size[field]}
      onChange={(value) => setSize({ ...size, [field]: Number(value) })}
    />
  );
  return (
    <Dialog title="Save an Image per Cycle" size={520} onClose={closeDialog}>
      <Form onSubmit={() => task.start('Starting', start)}>
        <Stack gap="xs">
          <Text>
            {actions
              ? `Draws the scenes of ${actions.name} as each cycle arrives. Its own names and sizes come first.`
              : 'Draws the views as they are now, as each cycle arrives. You can go on working meanwhile.'}
            {source.info.live && ' The simulation waits for each image.'}
          </Text>
          <TextInput
            label="Folder on this computer"
            data-autofocus
            value={folder}
            onChange={(event) => setFolder(event.target.value)}
          />
          <TextInput
            label="Name"
            description="%04d becomes the cycle, with four digits or more."
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          <Group grow>
            {side('width', 'Width')}
            {side('height', 'Height')}
          </Group>
          {shown > 0 && (
            <Checkbox
              label={`Also the ${count(shown, 'step')} before the one shown`}
              checked={earlier}
              onChange={() => setEarlier(!earlier)}
            />
          )}
          <Checkbox
            label="Replace images of the same name, in place of keeping them"
            checked={replacing}
            onChange={() => setReplacing(!replacing)}
          />
          <TaskStatus task={task} />
        </Stack>
        <FormButtons
          label="Start"
          disabled={!folder.trim() || !name.trim() || !!task.progress}
          onCancel={closeDialog}
          aside={
            <Button variant="subtle" onClick={actions ? () => setActions(undefined) : pickActions}>
              {actions ? 'Use the Views' : 'Use Ascent Actions…'}
            </Button>
          }
        />
      </Form>
    </Dialog>
  );
}
