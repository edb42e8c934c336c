import './settings.css';
import { Button, Code, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { formatBytes, formatDate, hostLabel } from '../common/format.ts';
import { useRequest } from '../common/use-request.ts';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useHosts } from '../state/hosts.ts';
import { useSettings } from './state.ts';

/** Starts at its end, where the newest lines are. */
function LogLines({ text }: { text: string }): ReactElement {
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    if (text) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [text]);
  return (
    <Code block ref={box} tabIndex={0} role="log" aria-label="Log" className="log-lines keep-lines wrap-anywhere">
      {text}
    </Code>
  );
}

export function LogsDialog(): ReactElement {
  const level = useSettings(({ debugLevel }) => debugLevel);
  const connected = useHosts(({ hosts }) => hosts).filter(({ connection }) => connection.state === 'connected');
  const [host, setHost] = useState<string>(LOCAL_HOST);
  const [chosen, setChosen] = useState('');
  const [filter, setFilter] = useState('');
  const hosts = [...new Set([LOCAL_HOST, host, ...connected.map((status) => status.host)])];
  const listing = useRequest(host, (signal) => app.call('logs.list', { host }, { signal }));
  const files = listing.value?.files ?? [];
  const names = files.map((file) => file.name);
  const name = names.includes(chosen) ? chosen : (names.find((one) => one.includes('.viewer.')) ?? names[0]);
  const log = useRequest(name ? [host, name] : null, (signal) => app.call('logs.read', { host, name }, { signal }));
  const failure = listing.failure ?? log.failure;
  const lines = log.value?.text.split('\n').filter((line) => line.toLowerCase().includes(filter.toLowerCase()));
  const notes = [
    level ? `This run logs at level ${level}.` : 'This run writes no logs: start Farglass with -debug 1 to 5.',
    log.value?.skippedBytes ? `The first ${formatBytes(log.value.skippedBytes)} are not shown.` : '',
  ];
  const refresh = (): void => {
    listing.retry();
    log.retry();
  };
  return (
    <Dialog title="Debug Logs" size={960} onClose={closeDialog}>
      <Stack gap="sm">
        <Group gap="sm" wrap="nowrap">
          <NativeSelect
            label="Host"
            w={180}
            data={hosts.map((value) => ({ value, label: hostLabel(value) }))}
            value={host}
            onChange={(event) => setHost(event.target.value)}
          />
          <NativeSelect
            label="File"
            flex={1}
            disabled={!name}
            data={files.map((file) => ({
              value: file.name,
              label: `${file.name} (${formatBytes(file.bytes)}, ${formatDate(file.modifiedMs)})`,
            }))}
            value={name ?? ''}
            onChange={(event) => setChosen(event.target.value)}
          />
          <TextInput label="Lines with" w={200} value={filter} onChange={(event) => setFilter(event.target.value)} />
        </Group>
        {failure && <FailureAlert failure={failure} />}
        <LogLines text={lines?.join('\n') ?? ''} />
        {listing.value ? (
          <Text size="xs" c="dimmed" className="wrap-anywhere">
            {name ? 'In' : 'There are no logs in'} {listing.value.folder}. {notes.join(' ')}
          </Text>
        ) : (
          listing.loading && <Waiting>Looking for logs</Waiting>
        )}
      </Stack>
      <DialogButtons
        aside={
          <Button variant="default" onClick={refresh}>
            Refresh
          </Button>
        }
      >
        <Button onClick={closeDialog}>Close</Button>
      </DialogButtons>
    </Dialog>
  );
}
