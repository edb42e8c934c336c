import { Anchor, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { PlotNode } from '../../shared/scene/document.ts';
import { edit } from '../state/scene.ts';
import { usePlotStatus } from '../view/plot-status.ts';

const FEWEST_DECADES = 3;

/** On a linear scale, a density that spans many decades is nearly all one colour. */
export function LogScaleOffer({ plot }: { plot: PlotNode }): ReactElement | undefined {
  const status = usePlotStatus(plot.id);
  const { scaling, minFlag, maxFlag } = plot.attributes;
  const [min, max] = (status.state === 'shown' && status.summary.originalRange) || [0, 0];
  const decades = Math.floor(Math.log10(max / min));
  if (scaling !== 'Linear' || minFlag || maxFlag || min <= 0 || decades < FEWEST_DECADES) return undefined;
  const chooseLog = (): void => edit({ type: 'updatePlot', plotId: plot.id, attributes: { scaling: 'Log' } });
  return (
    <Text size="xs" c="dimmed" px={12} pb={10}>
      The values span {decades} decades.{' '}
      <Anchor component="button" inherit onClick={chooseLog}>
        Use a log scale
      </Anchor>
    </Text>
  );
}
