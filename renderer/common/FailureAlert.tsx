import { Alert, Code, Group, Stack, Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import type { Failure } from '../../shared/errors.ts';

/** The cause, the log and what to do, then any buttons. */
export function FailureText({ failure, children }: { failure: Failure; children?: ReactNode }): ReactElement {
  return (
    <Stack gap={6} className="wrap-anywhere">
      <Text size="sm" fw={500} className="keep-lines">
        {failure.message}
      </Text>
      {failure.details && (
        <Code block tabIndex={0} mah={140} className="keep-lines">
          {failure.details}
        </Code>
      )}
      {failure.hint && <Text size="sm">{failure.hint}</Text>}
      {children && <Group gap="xs">{children}</Group>}
    </Stack>
  );
}

export function FailureAlert({ failure, children }: { failure: Failure; children?: ReactNode }): ReactElement {
  return (
    <Alert color="red" p="xs" icon={<IconAlertTriangle size={18} />} flex="none">
      <FailureText failure={failure}>{children}</FailureText>
    </Alert>
  );
}
