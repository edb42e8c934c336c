import { Button, Group, Progress, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { FailureAlert } from './FailureAlert.tsx';
import type { Task } from './use-task.ts';
import { Waiting } from './Waiting.tsx';

/** A task's progress with a way to stop it, or its failure. */
export function TaskStatus({ task }: { task: Omit<Task, 'start'> }): ReactElement | null {
  if (task.failure) return <FailureAlert failure={task.failure} />;
  if (!task.progress) return null;
  const { label, fraction } = task.progress;
  return (
    <Stack gap={4}>
      <Group justify="space-between" wrap="nowrap">
        <Waiting>{label}</Waiting>
        <Button variant="default" size="compact-xs" flex="none" onClick={task.cancel}>
          Stop
        </Button>
      </Group>
      {fraction !== undefined && <Progress size="sm" value={fraction * 100} aria-label={label} />}
    </Stack>
  );
}
