import { currentLayout, noteLayout } from '../settings/state.ts';
import './workspace.css';
import { Splitter } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { QueryPanel } from '../analysis/QueryPanel.tsx';
import { useAnalysis } from '../analysis/results.ts';
import { Inspector } from '../inspector/Inspector.tsx';
import { PipelinePanel } from '../pipeline/PipelinePanel.tsx';
import { FollowBar } from '../time/FollowBar.tsx';
import { TimeBar } from '../time/TimeBar.tsx';
import { Toolbar } from './Toolbar.tsx';
import { ViewGrid } from './ViewGrid.tsx';

const DIVIDERS = ['Width of the plot list', 'Width of the inspector'];

/** The window once something is open. `banners` lie over the top of the views. */
export function Workspace({ banners }: { banners: ReactNode }): ReactElement {
  const queriesOpen = useAnalysis(({ open }) => open);
  return (
    <Splitter
      h="100%"
      lineSize={1}
      withHandle={false}
      onSizeChange={noteLayout}
      handleColor="var(--line)"
      getHandleProps={(index) => ({ 'aria-label': DIVIDERS[index] })}
    >
      <Splitter.Pane defaultSize={`${currentLayout().plotListWidth}px`} min="180px" max="520px">
        <PipelinePanel />
      </Splitter.Pane>
      <Splitter.Pane defaultSize={100} min={20}>
        <div className="stage">
          <Toolbar />
          <div className="stage-views">
            <ViewGrid />
            {banners}
          </div>
          {queriesOpen && <QueryPanel />}
          <FollowBar />
          <TimeBar />
        </div>
      </Splitter.Pane>
      <Splitter.Pane defaultSize={`${currentLayout().inspectorWidth}px`} min="240px" max="560px">
        <Inspector />
      </Splitter.Pane>
    </Splitter>
  );
}
