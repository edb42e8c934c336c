import { Button, Group, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Source } from '../../shared/scene/document.ts';
import { Facts } from '../common/Facts.tsx';
import { hostLabel } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import { SourceSummary } from '../files/SourceSummary.tsx';
import { reloadSource, relocateSource } from '../files/source-actions.ts';
import { HorizonPanel } from '../horizons/HorizonPanel.tsx';
import { InspectorFrame } from './InspectorFrame.tsx';

export function SourceInspector({ source }: { source: Source }): ReactElement {
  return (
    <InspectorFrame title={baseName(source.path)}>
      <Stack gap="xs" px={12} pb={10}>
        <Facts facts={{ Host: hostLabel(source.host), Path: source.path }} />
        <Group gap={6}>
          <Button variant="default" size="compact-xs" onClick={() => reloadSource(source)}>
            Read again
          </Button>
          <Button variant="default" size="compact-xs" onClick={() => relocateSource(source)}>
            Point at another file…
          </Button>
        </Group>
      </Stack>
      {source.info.horizons && <HorizonPanel key={source.path} source={source} />}
      <div className="field-group">
        <SourceSummary info={source.info.horizons ? { ...source.info, notes: [] } : source.info} />
      </div>
    </InspectorFrame>
  );
}
