import { Group, NumberInput, Stack } from '@mantine/core';
import { type ReactElement, useId } from 'react';
import { clamp } from '../../../shared/numbers.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { ColorControl } from '../../form/ColorControl.tsx';
import { FieldRow } from '../../form/FieldRow.tsx';
import { edit } from '../../state/scene.ts';
import { usePlotStatus } from '../plot-status.ts';
import { listedColors, type SetSettings } from '../plots/sets.ts';

const MOST_LISTED = 60;

/** The colour and opacity of each level, material or domain of a plot that is coloured by a list. */
export function SetColors({ plot }: { plot: PlotNode }): ReactElement | null {
  const id = useId();
  const status = usePlotStatus(plot.id);
  if (plot.attributes.colorType !== 'ColorByMultipleColors' || status.state !== 'shown') return null;
  const names = status.summary.categories?.slice(0, MOST_LISTED) ?? [];
  const { multiColor } = plot.attributes as SetSettings;
  const colors: number[][] = listedColors(multiColor, Math.max(names.length, multiColor.colors.length));
  const change = (i: number, changed: number[]): void => {
    const attributes = { multiColor: { colors: colors.with(i, changed).map((color) => ({ color })) } };
    edit({ type: 'updatePlot', plotId: plot.id, attributes }, `${plot.id} colour ${i}`);
  };
  return (
    <Stack gap={4} className="field-group">
      {[...names.entries()].map(([i, name]) => (
        <FieldRow key={i} label={name} htmlFor={`${id}${i}`}>
          <Group gap={4} wrap="nowrap">
            <ColorControl
              id={`${id}${i}`}
              label={name}
              live
              value={colors[i]}
              onChange={(color) => change(i, color)}
              onProblem={() => {}}
            />
            <NumberInput
              aria-label={`Opacity of ${name}`}
              w={56}
              flex="none"
              suffix="%"
              allowDecimal={false}
              hideControls
              value={Math.round(colors[i][3] / 2.55)}
              onChange={(percent) =>
                change(i, colors[i].with(3, Math.round((clamp(Number(percent), 0, 100) * 255) / 100)))
              }
            />
          </Group>
        </FieldRow>
      ))}
    </Stack>
  );
}
