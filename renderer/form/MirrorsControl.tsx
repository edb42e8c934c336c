import { Checkbox, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ControlProps } from './control.ts';

const COPIES = ['original', 'x', 'y', 'x y', 'z', 'x z', 'y z', 'x y z'];

/** Which of Reflect's eight copies are made. */
export function MirrorsControl({ id, label, value, onChange }: ControlProps<number[]>): ReactElement {
  return (
    <SimpleGrid id={id} cols={2} spacing={4} verticalSpacing={4} py={4} role="group" aria-label={label}>
      {COPIES.map((copy, index) => (
        <Checkbox
          key={copy}
          label={copy}
          checked={value[index] !== 0}
          onChange={() => onChange(value.with(index, value[index] ? 0 : 1))}
        />
      ))}
    </SimpleGrid>
  );
}
