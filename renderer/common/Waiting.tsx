import { Group, Loader, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

/** A spinner that says what it waits for. */
export function Waiting({ children }: { children: ReactNode }): ReactElement {
  return (
    <Group gap="xs" wrap="nowrap" role="status">
      <Loader flex="none" />
      <Text className="wrap-anywhere">{children}</Text>
    </Group>
  );
}
