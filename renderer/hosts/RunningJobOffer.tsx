import { Alert, Button, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { useRequest } from '../common/use-request.ts';
import { app } from '../connection.ts';
import { describeChoice } from './describe-engine.ts';
import { attachJob } from './engine-actions.ts';

/** Before the user queues for a second job, says that they have one. */
export function RunningJobOffer({ host, onAttached }: { host: string; onAttached(): void }): ReactElement | null {
  const jobs = useRequest(host, (signal) => app.call('jobs.list', { host }, { signal })).value;
  const job = jobs?.findLast((listed) => !listed.attached && 'jobId' in listed && listed.jobId);
  if (!job || !('jobId' in job)) return null;
  const attach = (): void => {
    attachJob(host, job.id);
    onAttached();
  };
  return (
    <Alert p="xs" mt="sm" color="gray" role="status">
      <Group justify="space-between" wrap="nowrap">
        <Text>
          Your job {job.jobId} is {job.state} here already ({describeChoice(job.choice)}).
        </Text>
        <Button variant="default" flex="none" onClick={attach}>
          Use that job
        </Button>
      </Group>
    </Alert>
  );
}
