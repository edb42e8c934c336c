import { ActionIcon, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ComponentProps, ReactElement } from 'react';

interface Props extends Omit<ComponentProps<'button'>, 'color' | 'style'> {
  icon: Icon;
  /** The tooltip and the accessible name. */
  label: string;
  /** Makes it a toggle. */
  pressed?: boolean;
  size?: number;
}

export function IconButton({ icon: Glyph, label, pressed, size = 26, ...rest }: Props): ReactElement {
  return (
    <Tooltip label={label}>
      <ActionIcon
        size={size}
        aria-label={label}
        aria-pressed={pressed}
        className="icon-button"
        {...(pressed && { variant: 'light', color: 'glass' })}
        {...rest}
      >
        <Glyph size={size - 9} stroke={1.7} />
      </ActionIcon>
    </Tooltip>
  );
}
