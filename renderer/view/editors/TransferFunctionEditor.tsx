import './editors.css';
import { Button, Group, Stack, Text } from '@mantine/core';
import { type PointerEvent, type ReactElement, useId, useMemo, useRef, useState } from 'react';
import { colorTableNames, findColorTable, tableGradient } from '../../../shared/color/tables.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { app } from '../../connection.ts';
import { ColorTableControl } from '../../form/ColorTableControl.tsx';
import { FieldRow } from '../../form/FieldRow.tsx';
import { attempt } from '../../state/notices.ts';
import { applyCommands, currentScene, useScene } from '../../state/scene.ts';
import { distance, type Vec2 } from '../math.ts';
import { openViews } from '../open-views.ts';
import { digitsFor, formatNumber } from '../paint/numbers.ts';
import { usePlotStatus, useViewStatuses } from '../plot-status.ts';
import { type Gaussian, opacityCurve, type VolumeSettings } from '../plots/volume.ts';
import { histogramOf, OPACITY_PRESETS, withStroke } from './opacity-curve.ts';

type Changes = Partial<VolumeSettings>;

const HINTS = {
  FreeformMode: 'Draw the opacity over the histogram.',
  GaussianMode: 'Click to add a peak. Drag it to move, with Shift to widen, to the floor to remove.',
  ColorTableMode: 'The opacity is that of the colour table. Draw to change it.',
};
const GRAB = 0.08;
const LOWEST_PEAK = 0.01;

/** A Volume plot's colours and opacity, over the histogram of its values. */
export function TransferFunctionEditor({ plot }: { plot: PlotNode }): ReactElement {
  const id = useId();
  const tables = useScene(({ scene }) => scene.colorTables);
  const [draft, setDraft] = useState<Changes>();
  const stroke = useRef<{ last: Vec2; peak: number; changes: Changes }>(undefined);
  const settings = { ...(plot.attributes as VolumeSettings), ...draft };
  const { opacityMode, colorControlPoints } = settings;
  const peaks = settings.opacityControlPoints.controlPoints;
  const bytes = opacityCurve(settings);
  const { bars, range } = useHistogram(plot);

  const commit = (attributes: Changes): void =>
    attempt(
      applyCommands([{ type: 'updatePlot', plotId: plot.id, attributes }]).finally(() =>
        setTimeout(() => stroke.current || setDraft(undefined)),
      ),
    );
  const withPeaks = (controlPoints: Gaussian[]): Changes => ({ opacityControlPoints: { controlPoints } });

  const extend = (event: PointerEvent): void => {
    if (!stroke.current) return;
    const { last, peak, changes } = stroke.current;
    const [x, height] = placeOf(event);
    if (opacityMode === 'GaussianMode') {
      const before = changes.opacityControlPoints?.controlPoints ?? peaks;
      const one = before[peak] ?? { x, height, width: 0.1, xBias: 0, yBias: 0 };
      const moved = event.shiftKey
        ? { width: Math.max(0.005, Math.abs(x - one.x)), xBias: 0 }
        : { x: x - one.xBias, height };
      stroke.current.changes = withPeaks(before.toSpliced(peak, 1, { ...one, ...moved }));
    } else {
      stroke.current.changes = {
        opacityMode: 'FreeformMode',
        freeformOpacity: withStroke(changes.freeformOpacity ?? bytes, last, [x, height]),
      };
    }
    stroke.current.last = [x, height];
    setDraft(stroke.current.changes);
  };
  const begin = (event: PointerEvent): void => {
    const last = placeOf(event);
    const grabbed = peaks.findIndex(({ x, xBias, height }) => distance([x + xBias, height], last) < GRAB);
    event.currentTarget.setPointerCapture(event.pointerId);
    stroke.current = { last, peak: grabbed < 0 ? peaks.length : grabbed, changes: {} };
    extend(event);
  };
  const end = (): void => {
    const changes = stroke.current?.changes;
    const kept = changes?.opacityControlPoints?.controlPoints.filter(({ height }) => height > LOWEST_PEAK);
    stroke.current = undefined;
    if (changes) commit(kept ? withPeaks(kept) : changes);
  };
  const pickTable = async (name: string): Promise<void> => {
    const known = { ...(await app.call('colorTables.list', null)).tables, ...currentScene().colorTables };
    commit({ colorControlPoints: findColorTable(name, known) });
  };
  const points = JSON.stringify(colorControlPoints.controlPoints);
  const tableName = colorTableNames(tables).find(
    (name) => JSON.stringify(findColorTable(name, tables).controlPoints) === points,
  );

  return (
    <Stack gap={6} className="field-group">
      <div>
        <svg
          className="transfer-graph"
          role="img"
          aria-label="Opacity against value"
          viewBox="0 0 1 1"
          preserveAspectRatio="none"
          onPointerDown={begin}
          onPointerMove={extend}
          onPointerUp={end}
          onPointerCancel={end}
        >
          <path
            d={`M0 1${bars.map((bar, i) => `V${1 - 0.95 * bar}H${(i + 1) / bars.length}`).join('')}V1`}
            fill="var(--line)"
          />
          <g stroke="var(--mantine-primary-color-filled)" strokeLinecap="round">
            <path
              d={`M-1 1H0${bytes.map((byte, i) => `L${i / 255} ${1 - byte / 255}`).join('')}H2V1`}
              fill="var(--mantine-primary-color-filled)"
              fillOpacity={0.2}
              strokeWidth={1.5}
              vectorEffect="non-scaling-stroke"
            />
            {opacityMode === 'GaussianMode' && (
              <path
                d={peaks.map(({ x, xBias, height }) => `M${x + xBias} ${1 - height}h0.0001`).join('')}
                strokeWidth={9}
                vectorEffect="non-scaling-stroke"
              />
            )}
          </g>
        </svg>
        <div className="transfer-colors" style={{ background: tableGradient(colorControlPoints) }} />
        <Group justify="space-between" fz="xs" c="dimmed" className="figures">
          <span>{range?.[0]}</span>
          <span>{range?.[1]}</span>
        </Group>
      </div>
      <Text size="xs" c="dimmed">
        {HINTS[opacityMode]}
      </Text>
      <Group gap={4} grow>
        {Object.entries(OPACITY_PRESETS).map(([name, freeformOpacity]) => (
          <Button
            key={name}
            size="compact-xs"
            variant="default"
            onClick={() => commit({ opacityMode: 'FreeformMode', freeformOpacity })}
          >
            {name}
          </Button>
        ))}
      </Group>
      <FieldRow label="Colours" htmlFor={id}>
        <ColorTableControl
          id={id}
          label="Colours"
          live
          value={tableName ?? 'Custom'}
          onChange={(name) => attempt(pickTable(name))}
          onProblem={() => {}}
        />
      </FieldRow>
    </Stack>
  );
}

function placeOf({ currentTarget, clientX, clientY }: PointerEvent): Vec2 {
  const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
  return [clamp((clientX - left) / width, 0, 1), clamp((bottom - clientY) / height, 0, 1)];
}

function useHistogram(plot: PlotNode): { bars: number[]; range?: string[] } {
  // The picture is not in a store, and changes when these do.
  usePlotStatus(plot.id);
  useViewStatuses((views) => views[plot.viewId]?.settled);
  const layers = openViews.get(plot.viewId)?.picture?.layers ?? [];
  const [cloud] = layers.find(({ loaded }) => loaded.plot.id === plot.id)?.clouds ?? [];
  return useMemo(() => {
    if (!cloud) return { bars: [] };
    const { range } = cloud.scale;
    return {
      bars: histogramOf(cloud.grid, cloud.scale),
      range: range.map((end) => formatNumber(end, digitsFor(range))),
    };
  }, [cloud]);
}
