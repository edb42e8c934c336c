import { Button, Loader, Text } from '@mantine/core';
import { IconAlertTriangle, IconCheck, IconClockExclamation } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { type EngineStart, type HostStatus, LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { Banner } from '../common/Banner.tsx';
import { FailureText } from '../common/FailureAlert.tsx';
import { formatDate, formatDuration, hostPhrase } from '../common/format.ts';
import { useNow } from '../common/use-now.ts';
import { openDialog } from '../state/dialogs.ts';
import { useHosts } from '../state/hosts.ts';
import { useScene } from '../state/scene.ts';
import { connectHost, resubmitEngine, stopEngine } from './engine-actions.ts';

const failedIcon = <IconAlertTriangle size={18} color="var(--mantine-color-error)" />;

function Launching({
  host,
  engine,
  replacing,
}: {
  host: string;
  engine: EngineStart;
  replacing?: boolean;
}): ReactElement {
  const now = useNow();
  const [since] = useState(now);
  const { jobId, step, reason, stuck, estimatedStartMs } = engine;
  const [steps, setSteps] = useState([step]);
  if (!steps.includes(step)) setSteps([...steps, step]);
  const advice = replacing ? 'The present job serves until this one starts.' : 'You can go on setting up plots.';
  return (
    <Banner
      label="Launch progress"
      icon={stuck ? failedIcon : <Loader size={16} />}
      buttons={
        <Button
          variant="default"
          flex="none"
          onClick={() => (replacing ? openDialog({ kind: 'jobs', host }) : stopEngine(host))}
        >
          {replacing ? 'Jobs…' : 'Cancel'}
        </Button>
      }
    >
      <Text fw={600}>{jobId ? `Job ${jobId} on ${host}` : `Starting an engine on ${hostPhrase(host)}`}</Text>
      {steps.slice(0, steps.indexOf(step)).map((done) => (
        <Text key={done} size="xs" c="dimmed">
          <IconCheck size={11} /> {done}
        </Text>
      ))}
      <Text>{step}</Text>
      {reason && <Text c={stuck ? 'var(--mantine-color-error)' : undefined}>{reason}</Text>}
      {estimatedStartMs !== undefined && estimatedStartMs > now && (
        <Text aria-live="off">
          Estimated start in {formatDuration(estimatedStartMs - now)} ({formatDate(estimatedStartMs)}).
        </Text>
      )}
      <Text size="xs" c="dimmed" className="figures" aria-live="off">
        {formatDuration(now - since)} so far. {stuck ? 'Waiting will not help: cancel and choose again.' : advice}
      </Text>
    </Banner>
  );
}

function EndingSoon({ host, jobId, endsAtMs }: { host: string; jobId: string | null; endsAtMs: number }): ReactElement {
  const now = useNow();
  return (
    <Banner
      label="Time limit"
      dismissible
      icon={<IconClockExclamation size={18} color="var(--caution)" />}
      buttons={
        <Button flex="none" onClick={() => resubmitEngine(host)}>
          Resubmit
        </Button>
      }
    >
      <Text fw={600} aria-live="off">
        Job {jobId} on {host} ends in {formatDuration(endsAtMs - now)}
      </Text>
      <Text>Resubmit to carry on with the same scene in a new job.</Text>
    </Banner>
  );
}

function HostBanner({ host, connection, engine }: HostStatus): ReactElement | null {
  const inUse = useScene(({ scene }) => scene.sources.some((source) => source.host === host));
  if (connection.state === 'reconnecting') {
    return (
      <Banner
        key="reconnecting"
        label="Reconnecting"
        dismissible
        icon={<Loader size={16} color="yellow" />}
        buttons={
          <Button variant="default" flex="none" onClick={() => connectHost(host)}>
            Try now
          </Button>
        }
      >
        <Text fw={600}>Reconnecting to {host}</Text>
        <Text>{connection.failure?.message ?? connection.step}</Text>
        <Text size="xs" c="dimmed">
          The picture stays usable
          {engine.state === 'detached' || engine.state === 'starting' ? ', and the job is kept' : ''}.
        </Text>
      </Banner>
    );
  }
  if (connection.state === 'disconnected' && connection.failure && connection.failure.code !== 'cancelled' && inUse) {
    return (
      <Banner key={connection.failure.message} label="Disconnected" alert dismissible icon={failedIcon}>
        <FailureText failure={connection.failure}>
          <Button onClick={() => connectHost(host)}>Connect again</Button>
        </FailureText>
      </Banner>
    );
  }
  if (engine.state === 'starting' && host !== LOCAL_HOST) return <Launching host={host} engine={engine} />;
  if ('successor' in engine && engine.successor) return <Launching host={host} engine={engine.successor} replacing />;
  if (engine.state === 'running' && engine.endingSoon && engine.endsAtMs) {
    return <EndingSoon host={host} jobId={engine.info.jobId} endsAtMs={engine.endsAtMs} />;
  }
  if (engine.state !== 'ended' || ['engine-stopped', 'cancelled'].includes(engine.failure.code ?? '')) return null;
  return (
    <Banner key={engine.failure.message} label="Engine ended" alert dismissible icon={failedIcon}>
      <FailureText failure={engine.failure}>
        <Button onClick={() => resubmitEngine(host)}>{engine.jobId ? 'Resubmit' : 'Try again'}</Button>
        <Button variant="default" onClick={() => openDialog({ kind: 'engine', host })}>
          Change settings…
        </Button>
      </FailureText>
    </Banner>
  );
}

/** What each host is waiting for, or what went wrong there. None of it blocks the window. */
export function HostBanners(): ReactElement {
  const hosts = useHosts((state) => state.hosts);
  return (
    <>
      {hosts.map((status) => (
        <HostBanner key={status.host} {...status} />
      ))}
    </>
  );
}
