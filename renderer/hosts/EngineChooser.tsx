import { Alert, Anchor, Button, Code, Group, Select, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconServer2 } from '@tabler/icons-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { EngineChoice, EngineOptions, EnginePreview } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { Form } from '../common/Form.tsx';
import { hostPhrase } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import { useRequest } from '../common/use-request.ts';
import { useTask } from '../common/use-task.ts';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { editProfiles, useDialogs } from '../state/dialogs.ts';
import { useHostStatus } from '../state/hosts.ts';
import { useScene } from '../state/scene.ts';
import { SchedulerFields, SizeFields } from './ChoiceFields.tsx';
import { startEngine } from './engine-actions.ts';
import { RunningJobOffer } from './RunningJobOffer.tsx';

const PREVIEW_DELAY_MS = 150;
const SCHEDULER_FIELDS = ['bank', 'partition', 'qos', 'timeLimit', 'nodes'];

interface Props {
  host: string;
  onStarted(): void;
  onCancel(): void;
}

function ChoiceForm({ host, options, onStarted, onCancel }: Props & { options: EngineOptions }): ReactElement {
  const { launchProfiles, site } = options;
  const [name, setName] = useState(options.selected);
  const [edits, setEdits] = useState<EngineChoice>({});
  const [scriptShown, setScriptShown] = useState(false);
  const option = launchProfiles.find((entry) => entry.name === name) ?? launchProfiles[0];
  const choice = { ...option.choice, ...edits, launchProfile: option.name };

  const [settledChoice] = useDebouncedValue(JSON.stringify(choice), PREVIEW_DELAY_MS);
  const request = useRequest(settledChoice, (signal) => app.call('engine.preview', { host, choice }, { signal }));
  const [preview, setPreview] = useState<EnginePreview>();
  useEffect(() => setPreview((last) => request.value ?? last), [request.value]);

  const check = useTask();
  const submit = (): void =>
    check.start('Checking', async ({ signal }) => {
      const checked = await app.call('engine.preview', { host, choice }, { signal });
      setPreview(checked);
      if (checked.problems.length > 0) return;
      startEngine(host, choice);
      onStarted();
    });

  const problems = preview?.problems ?? [];
  const hasInput = (field?: string): boolean =>
    !!field && field !== 'launchProfile' && (option.scheduled || !SCHEDULER_FIELDS.includes(field));
  const general = new Set([option.unusable, ...problems.map(({ field, message }) => !hasInput(field) && message)]);
  const failure = check.failure ?? request.failure;
  const fields = { option, site, choice, problems, onChange: (next: EngineChoice) => setEdits({ ...edits, ...next }) };
  const running = useHostStatus(host)?.engine.state === 'running';
  return (
    <Form onSubmit={submit}>
      <Stack gap="xs">
        <Select
          label="Launch profile"
          description={
            options.proposed && 'This host has no launch profiles, so these are proposed from what it reports.'
          }
          data={[...new Set(launchProfiles.map((entry) => entry.name))]}
          value={option.name}
          onChange={(picked) => {
            setName(picked ?? name);
            setEdits(edits.bank ? { bank: edits.bank } : {});
          }}
        />
        {option.scheduled && <SchedulerFields {...fields} />}
        {!option.unusable && <SizeFields {...fields} />}
        {[...general].map((message) => message && <FailureAlert key={message} failure={{ message }} />)}
        {failure && <FailureAlert failure={failure} />}
        {preview?.summary && !option.unusable && (
          <Alert p="xs" mt={4} role="status" icon={<IconServer2 size={18} />}>
            <Text>{preview.summary}</Text>
            {running && <Text>It replaces the engine that is running.</Text>}
          </Alert>
        )}
        {preview?.warnings.map((warning) => (
          <Text key={warning} size="xs" c="var(--caution)">
            {warning}
          </Text>
        ))}
        {option.scheduled && site.notes.length > 0 && (
          <Text size="xs" c="dimmed">
            {site.notes.join(' ')}
          </Text>
        )}
        {scriptShown && (
          <Code block tabIndex={0} mah={190} fz={11} className="keep-lines" role="region" aria-label="Job script">
            {[preview?.command && `$ ${preview.command}`, preview?.script].filter(Boolean).join('\n\n') ||
              'There is nothing to show until the choice is complete.'}
          </Code>
        )}
      </Stack>
      <DialogButtons
        aside={
          <Group gap="md">
            <Anchor component="button" type="button" size="xs" onClick={() => setScriptShown(!scriptShown)}>
              {scriptShown ? 'Hide' : 'Show'} {option.scheduled ? 'job script' : 'command'}
            </Anchor>
            <Anchor component="button" type="button" size="xs" onClick={() => editProfiles(host)}>
              Edit profiles
            </Anchor>
          </Group>
        }
      >
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
        <Button type="submit" autoFocus data-autofocus disabled={!!option.unusable}>
          {option.scheduled ? 'Submit job' : 'Start engine'}
        </Button>
      </DialogButtons>
    </Form>
  );
}

/** The newest source on the host, whose headers are known before any engine is. */
function WhatItIsFor({ host }: { host: string }): ReactElement | null {
  const source = useScene(({ scene }) => scene.sources.findLast((candidate) => candidate.host === host));
  if (!source) return null;
  const { timeSteps, variables } = source.info;
  return (
    <Text c="dimmed" mb="xs" lineClamp={2}>
      {baseName(source.path)} has {count(timeSteps, 'time step')} and {count(variables.length, 'variable')}
      {variables.length > 0 && `: ${variables.map(({ name }) => name).join(', ')}`}.
    </Text>
  );
}

export function EngineChooser(props: Props): ReactElement {
  const { host, onCancel } = props;
  const editingProfiles = useDialogs(({ profiles }) => profiles !== undefined);
  const options = useRequest(editingProfiles ? null : host, (signal) =>
    app.call('engine.options', { host }, { signal }),
  );
  return (
    <Dialog
      title={`Start an engine on ${hostPhrase(host)}`}
      size={560}
      centered={false}
      yOffset="9vh"
      onClose={onCancel}
    >
      <WhatItIsFor host={host} />
      {options.loading && <Waiting>Asking {hostPhrase(host)} what you may run</Waiting>}
      {options.failure && (
        <FailureAlert failure={options.failure}>
          <Button onClick={options.retry}>Try again</Button>
        </FailureAlert>
      )}
      {options.value && <ChoiceForm {...props} options={options.value} />}
      <RunningJobOffer host={host} onAttached={props.onStarted} />
    </Dialog>
  );
}
