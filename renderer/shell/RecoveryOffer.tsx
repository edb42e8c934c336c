import { Button, Group, Text } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { Banner } from '../common/Banner.tsx';
import { formatDate } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import { app } from '../connection.ts';
import { useAppState } from '../state/app-state.ts';
import { attempt } from '../state/notices.ts';
import { selectFirstPlot } from '../state/selection.ts';

export function RecoveryOffer(): ReactElement | null {
  const recovery = useAppState((state) => state.recovery);
  if (!recovery) return null;
  const { savedAtMs, sources, plots } = recovery;
  const clusters = [...new Set(sources.map(({ host }) => host))].filter((host) => host !== LOCAL_HOST);
  const restore = (): void => attempt(app.call('recovery.resolve', { restore: true }).then(() => selectFirstPlot()));
  return (
    <Banner label="Unfinished work" icon={<IconHistory size={18} />}>
      <Text fw={600}>Carry on where you left off?</Text>
      <Text>
        On {formatDate(savedAtMs)} you had {count(plots, 'plot')} of{' '}
        {sources.map(({ path }) => baseName(path)).join(', ')}.
        {clusters.length > 0 && ` A job that still runs on ${clusters.join(' or ')} is attached again.`}
      </Text>
      <Group gap="xs" mt={6}>
        <Button onClick={restore}>Restore</Button>
        <Button variant="default" onClick={() => attempt(app.call('recovery.resolve', { restore: false }))}>
          Discard
        </Button>
      </Group>
    </Banner>
  );
}
