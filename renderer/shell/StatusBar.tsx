import { Loader, UnstyledButton } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { HostChip } from '../hosts/HostChip.tsx';
import { useHosts } from '../state/hosts.ts';
import { useScene } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { cancelPlot, usePlotStatuses } from '../view/plot-status.ts';

function Work(): ReactElement {
  const statuses = usePlotStatuses();
  const plots = useScene(({ scene }) => scene.plots)
    .filter(({ visible }) => visible)
    .map(({ id }) => ({ id, status: statuses[id] }));
  const computing = plots.flatMap(({ id, status }) => (status?.state === 'computing' ? [{ id, ...status }] : []));
  const failed = plots.filter(({ status }) => status?.state === 'failed' && status.failure.code !== 'cancelled');
  const triangles = plots.reduce(
    (sum, { status }) => sum + (status?.state === 'shown' ? status.summary.triangles : 0),
    0,
  );
  const [first] = computing;
  return (
    <div className="work figures">
      {failed.length > 0 && (
        <UnstyledButton onClick={() => select({ kind: 'plot', plotId: failed[0].id })}>
          <IconAlertTriangle size={13} color="var(--mantine-color-error)" />
          {count(failed.length, 'plot')} failed
        </UnstyledButton>
      )}
      {first ? (
        <>
          <Loader size={11} />
          <span>
            {first.label} {first.fraction !== undefined && `${Math.round(first.fraction * 100)}%`}
          </span>
          <UnstyledButton onClick={() => computing.map(({ id }) => cancelPlot(id))}>Stop</UnstyledButton>
        </>
      ) : (
        triangles > 0 && <span>{count(triangles, 'triangle')}</span>
      )}
    </div>
  );
}

export function StatusBar(): ReactElement {
  const sources = useScene(({ scene }) => scene.sources);
  const hosts = useHosts((state) => state.hosts).filter(
    ({ host, connection, engine }) =>
      sources.some((source) => source.host === host) ||
      engine.state !== 'none' ||
      (connection.state !== 'disconnected' && host !== LOCAL_HOST),
  );
  return (
    <footer className="status-bar">
      {hosts.length === 0 && <span>No engine is running</span>}
      {hosts.map((status) => (
        <HostChip key={status.host} status={status} />
      ))}
      <Work />
    </footer>
  );
}
