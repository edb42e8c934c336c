import { Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}

export function InspectorFrame({ title, tools, children }: Props): ReactElement {
  return (
    <>
      <div className="panel-header">
        <Text component="h2" fw={600} truncate>
          {title}
        </Text>
        {tools}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="panel-body" tabIndex={0}>
        {children}
      </div>
    </>
  );
}
