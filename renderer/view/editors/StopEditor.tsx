import './editors.css';
import { Button, Checkbox, Group, NativeSelect, NumberInput, Stack, Text } from '@mantine/core';
import { type MouseEvent, type ReactElement, useId, useRef, useState } from 'react';
import type { ColorTable, ControlPoint } from '../../../shared/color/control-points.ts';
import { cssColor, sampler } from '../../../shared/color/expand.ts';
import { tableGradient } from '../../../shared/color/tables.ts';
import { clamp } from '../../../shared/numbers.ts';
import { ColorControl } from '../../form/ColorControl.tsx';
import { FieldRow } from '../../form/FieldRow.tsx';

const BLENDS = [
  { value: 'Linear', label: 'Linear' },
  { value: 'CubicSpline', label: 'Smooth' },
  { value: 'None', label: 'Bands' },
];

/** Edits the control points of a colour table, and keeps them in order. */
export function StopEditor({
  table,
  onChange,
}: {
  table: ColorTable;
  onChange(table: ColorTable): void;
}): ReactElement {
  const id = useId();
  const bar = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState(0);
  const points = table.controlPoints;
  const index = Math.min(chosen, points.length - 1);
  const point: ControlPoint = points[index] ?? { colors: [0, 0, 0, 255], position: 0 };
  const even = table.equal || table.discrete;
  const placeOf = (i: number): number => (even ? i / Math.max(1, points.length - 1) : points[i].position);

  const pointerPosition = ({ clientX }: MouseEvent): number => {
    const { left, width } = (bar.current as HTMLDivElement).getBoundingClientRect();
    return Math.round(clamp((clientX - left) / width, 0, 1) * 1000) / 1000;
  };
  const change = (changes: Partial<ControlPoint>): void =>
    onChange({ ...table, controlPoints: points.toSpliced(Math.max(index, 0), 1, { ...point, ...changes }) });
  const slide = (to: number): void =>
    change({ position: clamp(to, points[index - 1]?.position ?? 0, points[index + 1]?.position ?? 1) });
  const insert = (position: number): void => {
    const at = points.filter((_, i) => placeOf(i) <= position).length;
    const stored = clamp(position, points[at - 1]?.position ?? 0, points[at]?.position ?? 1);
    onChange({
      ...table,
      controlPoints: points.toSpliced(at, 0, { position: stored, colors: sampler(table)(position) }),
    });
    setChosen(at);
  };

  return (
    <Stack gap={6}>
      <div
        ref={bar}
        className="stop-bar"
        style={{ background: tableGradient(table) }}
        onPointerDown={(event) => event.target === bar.current && insert(pointerPosition(event))}
      >
        {points.map(({ colors }, i) => (
          <button
            key={i}
            type="button"
            aria-label={`Point ${i + 1}`}
            aria-pressed={i === index}
            style={{ left: `${placeOf(i) * 100}%`, background: cssColor(colors.slice(0, 3)) }}
            onFocus={() => setChosen(i)}
            onPointerDown={(event) => {
              setChosen(i);
              event.currentTarget.setPointerCapture(event.pointerId);
            }}
            onPointerMove={(event) => event.buttons === 1 && i === index && !even && slide(pointerPosition(event))}
          />
        ))}
      </div>
      <Group justify="space-between">
        <Text size="xs" c="dimmed">
          Point {index + 1} of {points.length}. Click the bar to add one.
        </Text>
        <Group gap={4}>
          <Button
            size="compact-xs"
            variant="default"
            onClick={() => insert(index < points.length - 1 ? (placeOf(index) + placeOf(index + 1)) / 2 : 1)}
          >
            Add
          </Button>
          <Button
            size="compact-xs"
            variant="default"
            disabled={points.length <= 2}
            onClick={() => onChange({ ...table, controlPoints: points.toSpliced(index, 1) })}
          >
            Remove
          </Button>
        </Group>
      </Group>
      <FieldRow label="Colour" htmlFor={`${id}color`}>
        <ColorControl
          id={`${id}color`}
          label="Colour"
          live
          value={point.colors}
          onChange={(colors) => change({ colors })}
          onProblem={() => {}}
        />
      </FieldRow>
      <FieldRow label="Opacity (%)" htmlFor={`${id}alpha`}>
        <NumberInput
          id={`${id}alpha`}
          min={0}
          max={100}
          allowDecimal={false}
          hideControls
          value={Math.round(point.colors[3] / 2.55)}
          onChange={(percent) =>
            change({ colors: point.colors.with(3, Math.round((clamp(Number(percent), 0, 100) * 255) / 100)) })
          }
        />
      </FieldRow>
      <FieldRow label="Position" htmlFor={`${id}position`}>
        <NumberInput
          id={`${id}position`}
          step={0.01}
          decimalScale={4}
          hideControls
          disabled={even}
          value={even ? placeOf(index) : point.position}
          onChange={(position) => typeof position === 'number' && slide(position)}
        />
      </FieldRow>
      <FieldRow label="Blend" htmlFor={`${id}blend`}>
        <NativeSelect
          id={`${id}blend`}
          data={BLENDS}
          value={table.smoothing}
          onChange={(event) => onChange({ ...table, smoothing: event.target.value as ColorTable['smoothing'] })}
        />
      </FieldRow>
      <Group>
        <Checkbox
          label="Evenly spaced"
          checked={table.equal}
          onChange={() => onChange({ ...table, equal: !table.equal })}
        />
        <Checkbox
          label="Separate colours for sets"
          checked={table.discrete}
          onChange={() => onChange({ ...table, discrete: !table.discrete })}
        />
      </Group>
    </Stack>
  );
}
