import { Button, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { saveUserFile } from '../common/user-files.ts';
import type { Series } from './plots/layer.ts';
import { curvesAsCsv } from './save/curve-files.ts';

interface Props {
  /** ViewCurve attributes. */
  scales: Attributes;
  /** Gets the two scales alone, so that the ranges are fitted again. */
  onScales(scales: Attributes): void;
  series(): Series[];
}

export function ChartButtons({
  scales: { domainScale = 'LINEAR', rangeScale = 'LINEAR' },
  onScales,
  series,
}: Props): ReactElement {
  const toggle = (label: string, name: string, log: boolean): ReactElement => (
    <Button
      size="compact-xs"
      variant={log ? 'filled' : 'default'}
      aria-pressed={log}
      onClick={() => onScales({ domainScale, rangeScale, [name]: log ? 'LINEAR' : 'LOG' })}
    >
      {label}
    </Button>
  );
  return (
    <Group gap={4} wrap="nowrap">
      {toggle('Log x', 'domainScale', domainScale === 'LOG')}
      {toggle('Log y', 'rangeScale', rangeScale === 'LOG')}
      <Button size="compact-xs" variant="default" onClick={() => saveUserFile('curves.csv', curvesAsCsv(series()))}>
        Export CSV
      </Button>
    </Group>
  );
}
