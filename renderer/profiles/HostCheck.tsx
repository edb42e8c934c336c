import { Button, Checkbox, Code, Group, Loader, Stack, Text, TextInput } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck, IconCircleMinus, IconCircleX } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { pickLaunchProfile } from '../../shared/launch/settings.ts';
import type { HostProfile } from '../../shared/profiles/profile.ts';
import type { DoctorStep } from '../../shared/protocol/hosts.ts';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { useTask } from '../common/use-task.ts';
import { app } from '../connection.ts';

const MARKS: Record<DoctorStep['state'], ReactElement> = {
  running: <Loader size={16} aria-label="Running" />,
  passed: <IconCircleCheck size={16} color="var(--good)" title="Passed" />,
  warning: <IconAlertTriangle size={16} color="var(--caution)" title="Warning" />,
  failed: <IconCircleX size={16} color="var(--mantine-color-error)" title="Failed" />,
  skipped: <IconCircleMinus size={16} color="var(--mantine-color-dimmed)" title="Skipped" />,
};

interface Props {
  profile: HostProfile;
  lastBank?: string;
  /** Resolves with the host's name once its profile is saved. */
  prepare(): Promise<string>;
}

export function HostCheck({ profile, lastBank, prepare }: Props): ReactElement {
  const [withJob, setWithJob] = useState(false);
  const [bank, setBank] = useState(lastBank ?? '');
  const launch = pickLaunchProfile(profile);
  const launchProfile = launch.profileName;
  const task = useTask();
  const [steps, setSteps] = useState<DoctorStep[]>([]);
  const running = task.progress !== undefined;
  const onItem = (step: DoctorStep): void =>
    setSteps((earlier) => {
      const at = earlier.findIndex(({ name }) => name === step.name);
      return at < 0 ? [...earlier, step] : earlier.with(at, step);
    });
  const start = (): void =>
    task.start('Checking', async ({ signal }) => {
      setSteps([]);
      const choice = { launchProfile, bank: bank || undefined };
      await app.call('hosts.doctor', { host: await prepare(), choice, launch: withJob }, { signal, onItem });
    });
  const shown = steps.filter((step) => running || step.state !== 'running');
  return (
    <Stack gap="sm">
      <Text c="dimmed">Saves the profile, logs in, tries each step of a launch and says what to change.</Text>
      <Group gap="sm">
        <Button variant={running ? 'default' : 'filled'} onClick={running ? task.cancel : start}>
          {running ? 'Stop' : 'Check this host'}
        </Button>
        <Checkbox
          label={`Also start and end an engine with "${launchProfile}"`}
          checked={withJob}
          onChange={(event) => setWithJob(event.target.checked)}
        />
        {launch.parallel && (
          <TextInput
            aria-label="Bank"
            placeholder="Bank, if jobs need one"
            value={bank}
            onChange={(event) => setBank(event.target.value)}
          />
        )}
      </Group>
      <ol className="profile-steps" aria-label="Steps" aria-live="polite">
        {shown.map(({ name, state, text, details, hint }) => (
          <li key={name} data-state={state}>
            {MARKS[state]}
            <Text fw={500}>{name}</Text>
            <Stack gap={2} className="wrap-anywhere keep-lines">
              {text && <Text c={state === 'failed' ? undefined : 'dimmed'}>{text}</Text>}
              {details && (
                <Code block className="keep-lines wrap-anywhere">
                  {details}
                </Code>
              )}
              {hint && <Text fw={500}>{hint}</Text>}
            </Stack>
          </li>
        ))}
      </ol>
      {task.failure && <FailureAlert failure={task.failure} />}
    </Stack>
  );
}
