import type { ReactElement } from 'react';
import { FarglassError } from '../../shared/errors.ts';
import type { ControlProps } from './control.ts';
import { DraftInput } from './DraftInput.tsx';

const toHex = (color: number[]): string =>
  `#${color
    .slice(0, 3)
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('')}`;

function fromHex(text: string): number[] {
  const [, ...parts] = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(text.trim()) ?? [];
  if (parts.length === 0) throw new FarglassError('Write a colour as #rrggbb.');
  return parts.map((part) => Number.parseInt(part, 16));
}

/** Edits red, green and blue, and keeps the alpha. */
export function ColorControl({ id, label, value, onChange, onProblem }: ControlProps<number[]>): ReactElement {
  const commit = (text: string): void => onChange([...fromHex(text), value[3]]);
  return (
    <DraftInput
      id={id}
      live
      value={toHex(value)}
      leftSection={
        <input
          type="color"
          className="color-well"
          aria-label={`Choose: ${label}`}
          value={toHex(value)}
          onChange={(event) => commit(event.target.value)}
        />
      }
      onCommit={commit}
      onProblem={onProblem}
    />
  );
}
