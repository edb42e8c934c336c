import { Text } from '@mantine/core';
import type { ReactElement } from 'react';

/** What an Ascent actions file would draw. */
export function ActionsSummary({ plots, ignored }: { plots: string[]; ignored: string }): ReactElement {
  return (
    <>
      <Text>Ascent actions. Opening them draws the current source, and runs no script.</Text>
      {[...new Set(plots)].map((plot) => (
        <Text key={plot} className="wrap-anywhere">
          {plot}
        </Text>
      ))}
      {ignored && (
        <Text c="dimmed" className="wrap-anywhere" style={{ whiteSpace: 'pre-line' }}>
          {`No effect:\n${ignored}`}
        </Text>
      )}
    </>
  );
}
