import { Button, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconClock, IconLink, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { View } from '../../shared/scene/document.ts';
import { plotOf } from '../../shared/scene/lookup.ts';
import { useAnalysis } from '../analysis/results.ts';
import { runQuery } from '../analysis/run-query.ts';
import { IconButton } from '../common/IconButton.tsx';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene, edit, useScene } from '../state/scene.ts';
import { activateView, selectFirstPlot, useSelected } from '../state/selection.ts';
import { ViewPane } from '../view/ViewPane.tsx';

function ViewHeader({ view, number }: { view: View; number: number }): ReactElement {
  const { id: viewId, linkCamera, linkTime } = view;
  return (
    <div className="view-header">
      <UnstyledButton flex={1} fz="xs" fw={550} onClick={() => activateView(viewId)}>
        View {number}
      </UnstyledButton>
      <IconButton
        icon={IconLink}
        size={22}
        label="Link camera"
        pressed={linkCamera}
        onClick={() => edit({ type: 'updateView', viewId, linkCamera: !linkCamera })}
      />
      <IconButton
        icon={IconClock}
        size={22}
        label="Link time"
        pressed={linkTime}
        onClick={() => edit({ type: 'updateView', viewId, linkTime: !linkTime })}
      />
      <IconButton icon={IconX} size={22} label="Close view" onClick={() => edit({ type: 'removeView', viewId })} />
    </div>
  );
}

function EmptyView({ viewId }: { viewId: string }): ReactElement | null {
  const { plots, views } = useScene(({ scene }) => scene);
  if (plots.some((plot) => plot.viewId === viewId)) return null;
  const donor = views.findIndex((view) => plots.some((plot) => plot.viewId === view.id));
  const copy = async (): Promise<void> => {
    const copied = plots.filter((plot) => plot.viewId === views[donor].id);
    await applyCommands(copied.map(({ id }) => ({ type: 'duplicatePlot', plotId: id, viewId })));
    selectFirstPlot(viewId);
  };
  return (
    <Stack className="empty-view" align="center" justify="center" gap="xs">
      <Text c="dimmed">This view has no plots. Add one with “+ Plot”.</Text>
      {donor >= 0 && (
        <Button variant="default" onClick={() => attempt(copy())}>
          Copy the plots of view {donor + 1}
        </Button>
      )}
    </Stack>
  );
}

export function ViewGrid(): ReactElement {
  const views = useScene(({ scene }) => scene.views);
  const active = useSelected().view;
  const tool = useAnalysis((state) => state.tool);
  const columns = Math.ceil(Math.sqrt(views.length));
  return (
    <div className="view-grid" style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}>
      {views.map((view, index) => (
        <section
          key={view.id}
          className="view-cell"
          aria-label={`View ${index + 1}`}
          data-active={view === active || undefined}
          style={view === views.at(-1) ? { gridColumn: `${(index % columns) + 1} / -1` } : undefined}
          onPointerDownCapture={() => activateView(view.id)}
        >
          {views.length > 1 && <ViewHeader view={view} number={index + 1} />}
          <div className="view-body">
            <ViewPane
              viewId={view.id}
              tool={tool}
              onPick={({ plotId, point }) =>
                runQuery(plotOf(currentScene(), plotId), useAnalysis.getState().pickBy, { coord: point })
              }
              onLineout={({ plotId, start, end }) =>
                runQuery(plotOf(currentScene(), plotId), 'Lineout', { start_point: start, end_point: end })
              }
            />
            <EmptyView viewId={view.id} />
          </div>
        </section>
      ))}
    </div>
  );
}
