import { Text, Tooltip } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  label: string;
  /** The id of the control. */
  htmlFor?: string;
  help?: string;
  problem?: string;
  children: ReactNode;
}

/** A label on the left and its control on the right. */
export function FieldRow({ label, htmlFor, help, problem, children }: Props): ReactElement {
  return (
    <div className="field-row">
      <Tooltip label={help} disabled={!help} position="left">
        <label htmlFor={htmlFor}>{label}</label>
      </Tooltip>
      <div>{children}</div>
      {problem && (
        <Text size="xs" c="var(--mantine-color-error)" role="alert">
          {problem}
        </Text>
      )}
    </div>
  );
}
