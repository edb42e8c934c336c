import { Button, Progress, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { hostPhrase } from '../common/format.ts';
import { Waiting } from '../common/Waiting.tsx';
import { disconnectHost } from '../hosts/engine-actions.ts';
import { useHosts } from '../state/hosts.ts';

/** What a folder's listing is waiting for: a step of the connection, or the file system. */
export function FolderWait({ host }: { host: string }): ReactElement {
  // A name that was typed may be an alias of the host whose status is reported.
  const status = useHosts(
    ({ hosts }) =>
      hosts.find((entry) => entry.host === host) ?? hosts.find(({ connection }) => connection.state === 'connecting'),
  );
  const connection = status && 'step' in status.connection ? status.connection : undefined;
  return (
    <Stack align="center" gap="sm" m="auto" p="md">
      <Waiting>{connection?.step ?? `Listing the folder on ${hostPhrase(host)}`}</Waiting>
      {connection?.fraction !== undefined && (
        <Progress w={240} size="sm" value={connection.fraction * 100} aria-label={connection.step} />
      )}
      {status?.connection.state === 'connecting' && (
        <Button variant="default" onClick={() => disconnectHost(status.host)}>
          Stop connecting
        </Button>
      )}
    </Stack>
  );
}
