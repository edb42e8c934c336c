import { Menu, UnstyledButton } from '@mantine/core';
import type { ReactElement } from 'react';
import { type HostStatus, LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { formatDuration, hostLabel } from '../common/format.ts';
import { useNow } from '../common/use-now.ts';
import { editProfiles, openDialog } from '../state/dialogs.ts';
import { describeChoice, engineSize } from './describe-engine.ts';
import { connectHost, disconnectHost, resubmitEngine, stopEngine } from './engine-actions.ts';

type Tone = 'good' | 'busy' | 'bad' | 'idle';

function summarise({ connection, engine }: HostStatus): [Tone, ...(string | false | null | undefined)[]] {
  const jobId = 'info' in engine ? engine.info.jobId : 'jobId' in engine && engine.jobId;
  const job = jobId && `Job ${jobId}`;
  if (connection.state === 'connecting') return ['busy', connection.step];
  if (connection.state === 'reconnecting') return ['busy', 'Reconnecting', job];
  if (connection.state === 'disconnected') return [connection.failure ? 'bad' : 'idle', 'Not connected', job];
  switch (engine.state) {
    case 'none':
      return ['idle', 'No engine'];
    case 'starting':
      return ['busy', job, engine.step];
    case 'ended':
      return engine.failure.code === 'engine-stopped' ? ['idle', 'No engine'] : ['bad', `${job || 'Engine'} ended`];
    case 'detached':
      return ['busy', job, 'Attaching'];
    case 'running':
      return ['good', job, engineSize(engine.info)];
  }
}

function TimeLeft({ endsAtMs, urgent }: { endsAtMs: number; urgent?: boolean }): ReactElement {
  return <span data-urgent={urgent || undefined}>{formatDuration(endsAtMs - useNow())} left</span>;
}

/** A host in the status bar: its job, size and time left, with what can be done about them. */
export function HostChip({ status }: { status: HostStatus }): ReactElement {
  const { host, connection, engine } = status;
  const [tone, ...parts] = summarise(status);
  const alive = engine.state === 'running' || engine.state === 'detached';
  return (
    <Menu position="top-start" width={260}>
      <Menu.Target>
        <UnstyledButton className="host-chip figures">
          <i className="dot" data-tone={tone} />
          <b>{hostLabel(host)}</b>
          {parts.map((part) => part && <span key={part}>{part}</span>)}
          {alive && engine.endsAtMs && <TimeLeft endsAtMs={engine.endsAtMs} urgent={engine.endingSoon} />}
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        {connection.state === 'connected' && (
          <Menu.Label className="wrap-anywhere">
            {connection.user} on {connection.loginNode}
            {alive && <div>{describeChoice(engine.choice)}</div>}
            {alive && <div>Engine on {[...new Set(engine.info.nodes)].join(', ')}</div>}
          </Menu.Label>
        )}
        {connection.state !== 'connected' && <Menu.Item onClick={() => connectHost(host)}>Connect now</Menu.Item>}
        <Menu.Item onClick={() => openDialog({ kind: 'engine', host })}>
          {alive ? 'Change engine…' : 'Start engine…'}
        </Menu.Item>
        {'choice' in engine && host !== LOCAL_HOST && (
          <Menu.Item onClick={() => resubmitEngine(host)}>Resubmit</Menu.Item>
        )}
        <Menu.Item disabled={!alive && engine.state !== 'starting'} onClick={() => stopEngine(host)}>
          Close engine
        </Menu.Item>
        <Menu.Divider />
        <Menu.Item onClick={() => openDialog({ kind: 'jobs', host })}>Jobs…</Menu.Item>
        <Menu.Item onClick={() => editProfiles(host)}>Host profile…</Menu.Item>
        {host !== LOCAL_HOST && (
          <Menu.Item disabled={connection.state === 'disconnected'} onClick={() => disconnectHost(host)}>
            {alive ? 'Close engine and disconnect' : 'Disconnect'}
          </Menu.Item>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}
