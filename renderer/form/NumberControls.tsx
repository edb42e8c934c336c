import { Group, Slider } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { Field } from '../../shared/definitions/fields.ts';
import { UNBOUNDED } from '../../shared/definitions/operators/regions.ts';
import type { ControlProps } from './control.ts';
import { DraftInput } from './DraftInput.tsx';
import { numberText, parseNumber, parseNumbers } from './numbers.ts';

const SLIDER_STEPS = 100;

export function NumberControl(
  props: ControlProps<number> & { field: Field & { kind: 'int' | 'double' } },
): ReactElement {
  const { id, label, field, value, live, onChange, onProblem } = props;
  const [dragged, setDragged] = useState<number>();
  const { min, max } = field;
  const openEnded = Math.abs(field.default) === UNBOUNDED;
  const slides = field.kind === 'double' && min !== undefined && max !== undefined && max - min <= 360;
  return (
    <Group gap={8} wrap="nowrap">
      {slides && (
        <Slider
          flex={1}
          size="sm"
          label={null}
          thumbLabel={`${label} slider`}
          min={min}
          max={max}
          step={(max - min) / SLIDER_STEPS}
          value={dragged ?? value}
          onChange={(next) => {
            setDragged(next);
            if (live) onChange(next);
          }}
          onChangeEnd={(next) => {
            setDragged(undefined);
            onChange(next);
          }}
        />
      )}
      <DraftInput
        id={id}
        w={slides ? 54 : '100%'}
        placeholder={openEnded ? 'No limit' : undefined}
        value={openEnded && value === field.default ? '' : numberText(dragged ?? value)}
        live={live}
        onProblem={onProblem}
        onCommit={(text) => onChange(openEnded && !text.trim() ? field.default : parseNumber(text))}
      />
    </Group>
  );
}

/** A point or a direction, one field for each part. Pasting a whole one into any of them fills them all. */
export function TupleControl({ id, label, value, live, onChange, onProblem }: ControlProps<number[]>): ReactElement {
  const commit = (index: number, text: string): void => {
    const numbers = parseNumbers(text);
    onChange(numbers.length === value.length ? numbers : value.with(index, parseNumber(text)));
  };
  return (
    <Group gap={4} grow wrap="nowrap" id={id} role="group" aria-label={label}>
      {value.map((part, index) => (
        <DraftInput
          key={index}
          aria-label={`${label} ${value.length === 3 ? 'xyz'[index] : index + 1}`}
          styles={{ input: { paddingInline: 6 } }}
          value={numberText(part)}
          live={live}
          onProblem={onProblem}
          onCommit={(text) => commit(index, text)}
        />
      ))}
    </Group>
  );
}

export function NumberListControl({ id, value, live, onChange, onProblem }: ControlProps<number[]>): ReactElement {
  return (
    <DraftInput
      id={id}
      placeholder="Numbers, spaced"
      value={value.map(numberText).join(' ')}
      live={live}
      onProblem={onProblem}
      onCommit={(text) => onChange(parseNumbers(text))}
    />
  );
}
