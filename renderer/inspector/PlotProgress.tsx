import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { DrawSummary } from '../../shared/protocol/geometry.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { count } from '../../shared/text.ts';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { formatNumber } from '../common/format.ts';
import { relocateSource } from '../files/source-actions.ts';
import { cancelPlot, retryPlot, usePlotStatus } from '../view/plot-status.ts';

function describeDrawn({ range, triangles, bounds, reduced }: DrawSummary): string {
  if (!bounds && !range) return 'Nothing is left to draw.';
  return [
    range && `${formatNumber(range[0], 4)} to ${formatNumber(range[1], 4)}`,
    triangles > 0 && count(triangles, 'triangle'),
    reduced && 'reduced',
  ]
    .filter(Boolean)
    .join(' · ');
}

const IDLE = { new: 'Not drawn yet.', absent: 'This source has no data yet at this time.' };

/** A plot's state. Short of a failure it keeps one height, so that the fields below hold still. */
export function PlotProgress({ plot, source }: { plot: PlotNode; source: Source }): ReactElement {
  const status = usePlotStatus(plot.id);
  if (plot.visible && status.state === 'failed' && status.failure.code !== 'cancelled') {
    return (
      <Stack px={12} pb={10}>
        <FailureAlert failure={status.failure}>
          <Button size="compact-xs" onClick={() => retryPlot(plot.id)}>
            Try again
          </Button>
          {status.failure.code === 'missing-file' && (
            <Button size="compact-xs" variant="default" onClick={() => relocateSource(source)}>
              Find the file…
            </Button>
          )}
        </FailureAlert>
      </Stack>
    );
  }
  const line = (): [text: string, button?: [label: string, run: (plotId: string) => void]] => {
    if (!plot.visible) return ['Hidden.'];
    if (status.state === 'computing') return [status.label, ['Stop', cancelPlot]];
    if (status.state === 'shown') return [describeDrawn(status.summary)];
    return [
      status.state === 'failed' ? 'Stopped.' : IDLE[status.state],
      status.state === 'absent' ? undefined : ['Draw', retryPlot],
    ];
  };
  const [text, button] = line();
  const fraction = status.state === 'computing' ? status.fraction : undefined;
  return (
    <Stack gap={2} px={12} pb={4}>
      <Group h={22} gap="xs" justify="space-between" wrap="nowrap">
        <Text size="xs" c="dimmed" truncate title={text} className="figures" data-testid="plot-progress">
          {text}
        </Text>
        {button && (
          <Button size="compact-xs" variant="default" flex="none" onClick={() => button[1](plot.id)}>
            {button[0]}
          </Button>
        )}
      </Group>
      <Progress
        size={3}
        value={(fraction ?? 0) * 100}
        aria-label="Progress"
        style={{ visibility: fraction === undefined ? 'hidden' : undefined }}
      />
      {status.state === 'shown' &&
        status.summary.warnings.map((warning) => (
          <Text key={warning} size="xs" c="var(--caution)" className="wrap-anywhere">
            {warning}
          </Text>
        ))}
    </Stack>
  );
}
