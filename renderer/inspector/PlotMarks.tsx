import { Button, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { PlotNode } from '../../shared/scene/document.ts';
import { isPick, marksOf } from '../../shared/scene/marks.ts';
import { count } from '../../shared/text.ts';
import { currentScene, edit } from '../state/scene.ts';

/** What picks and lineouts have left on a plot. */
export function PlotMarks({ plot }: { plot: PlotNode }): ReactElement | null {
  const marks = marksOf(currentScene(), plot);
  if (marks.length === 0) return null;
  const picks = marks.filter(isPick).length;
  const lines = marks.length - picks;
  return (
    <div className="field-group">
      <Group justify="space-between" wrap="nowrap">
        <Text size="xs">
          {[picks > 0 && count(picks, 'pick letter'), lines > 0 && count(lines, 'lineout line')]
            .filter(Boolean)
            .join(', ')}
        </Text>
        <Button
          variant="subtle"
          size="compact-xs"
          onClick={() => edit({ type: 'updatePlot', plotId: plot.id, marks: [] })}
        >
          Clear marks
        </Button>
      </Group>
    </div>
  );
}
