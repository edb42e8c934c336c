import { Combobox, InputBase, Text } from '@mantine/core';
import type { ComponentProps, ReactElement, ReactNode } from 'react';

interface Props extends Omit<ComponentProps<'button'>, 'style' | 'color'> {
  swatch?: ReactNode;
}

/** Looks like a select, and opens a search menu. */
export function PickerButton({ children, swatch, ...rest }: Props): ReactElement {
  return (
    <InputBase
      component="button"
      type="button"
      size="xs"
      pointer
      leftSection={swatch}
      leftSectionWidth={46}
      leftSectionPointerEvents="none"
      rightSection={<Combobox.Chevron size="xs" />}
      rightSectionPointerEvents="none"
      {...rest}
    >
      <Text span truncate display="block" inherit>
        {children}
      </Text>
    </InputBase>
  );
}
