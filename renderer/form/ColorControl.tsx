import { ColorInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { ControlProps } from './control.ts';

const SWATCHES = ['#000000', '#ffffff', '#808080', '#d62728', '#ff7f0e', '#f2d024', '#2ca02c', '#1f77b4', '#9467bd'];

const toHex = (color: number[]): string =>
  `#${color
    .slice(0, 3)
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('')}`;

/** Edits red, green and blue, and keeps the alpha. */
export function ColorControl({ id, value, onChange }: ControlProps<number[]>): ReactElement {
  const [draft, setDraft] = useState<string>();
  return (
    <ColorInput
      id={id}
      withEyeDropper={false}
      fixOnBlur={false}
      swatches={SWATCHES}
      swatchesPerRow={SWATCHES.length}
      value={draft ?? toHex(value)}
      onBlur={() => setDraft(undefined)}
      onChange={(text) => {
        setDraft(text);
        const [, ...parts] = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(text.trim()) ?? [];
        if (parts.length > 0) onChange([...parts.map((part) => Number.parseInt(part, 16)), value[3]]);
      }}
    />
  );
}
