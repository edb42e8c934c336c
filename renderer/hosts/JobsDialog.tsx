import { Badge, Button, Group, Stack, Table, Text } from '@mantine/core';
import { IconRefresh } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { type ListedJob, LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { Dialog } from '../common/Dialog.tsx';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { formatDate, formatDuration, hostPhrase } from '../common/format.ts';
import { IconButton } from '../common/IconButton.tsx';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { useRequest } from '../common/use-request.ts';
import { useTask } from '../common/use-task.ts';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useHostStatus, useHosts } from '../state/hosts.ts';
import { describeChoice } from './describe-engine.ts';
import { attachJob } from './engine-actions.ts';
import { HostMenu } from './HostMenu.tsx';

function stateOf(job: ListedJob): string {
  switch (job.state) {
    case 'submitting':
      return 'Being submitted';
    case 'queued':
      return `Queued. ${job.reason}`;
    case 'starting':
      return 'Starting';
    case 'running':
      return job.endsInMs === undefined ? 'Running' : `Running, ${formatDuration(job.endsInMs)} left`;
    case 'ended':
      return job.failure.message;
  }
}

/** The user's engines on a host, whoever started them. */
export function JobsDialog({ initialHost }: { initialHost?: string }): ReactElement {
  const [host, setHost] = useState(
    () => initialHost ?? useHosts.getState().hosts.find((status) => status.host !== LOCAL_HOST)?.host ?? LOCAL_HOST,
  );
  const engineState = useHostStatus(host)?.engine.state;
  const jobs = useRequest([host, engineState], (signal) => app.call('jobs.list', { host }, { signal }));
  const task = useTask();
  const attach = ({ id }: ListedJob): void => {
    attachJob(host, id);
    closeDialog();
  };
  const cancel = ({ id }: ListedJob): void =>
    task.start('Cancelling the job', () => app.call('jobs.cancel', { host, id }).then(jobs.retry));
  return (
    <Dialog title="Jobs" size={820} onClose={closeDialog}>
      <Stack gap="sm" mih={180}>
        <Group justify="space-between">
          <HostMenu host={host} onPick={setHost} />
          <IconButton icon={IconRefresh} label="Refresh" onClick={jobs.retry} />
        </Group>
        <TaskStatus task={task} />
        {jobs.loading && <Waiting>Asking {hostPhrase(host)} for your engines</Waiting>}
        {jobs.failure && <FailureAlert failure={jobs.failure} />}
        {jobs.value?.length === 0 && (
          <Text c="dimmed">You have no engines on {hostPhrase(host)}. One starts when you draw a file from there.</Text>
        )}
        {!!jobs.value?.length && (
          <Table fz="sm" className="figures">
            <Table.Thead>
              <Table.Tr>
                {['Job', 'State', 'Request', 'Submitted', 'Actions'].map((title) => (
                  <Table.Th key={title}>{title}</Table.Th>
                ))}
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {jobs.value.map((job) => (
                <Table.Tr key={job.id}>
                  <Table.Td>{('jobId' in job && job.jobId) || '–'}</Table.Td>
                  <Table.Td>{stateOf(job)}</Table.Td>
                  <Table.Td>{describeChoice(job.choice)}</Table.Td>
                  <Table.Td>{formatDate(job.submittedAtMs)}</Table.Td>
                  <Table.Td w={170}>
                    <Group gap="xs" wrap="nowrap">
                      {job.attached ? (
                        <Badge variant="light" flex="none" tt="none">
                          In use
                        </Badge>
                      ) : (
                        <Button size="compact-xs" onClick={() => attach(job)}>
                          Attach
                        </Button>
                      )}
                      <Button size="compact-xs" variant="default" onClick={() => cancel(job)}>
                        Cancel job
                      </Button>
                    </Group>
                  </Table.Td>
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
        )}
      </Stack>
    </Dialog>
  );
}
