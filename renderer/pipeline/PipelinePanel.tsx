import './pipeline.css';
import { Menu, Text } from '@mantine/core';
import { IconFolderOpen } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Source } from '../../shared/scene/document.ts';
import { IconButton } from '../common/IconButton.tsx';
import { baseName } from '../common/paths.ts';
import { reloadSource, relocateSource } from '../files/source-actions.ts';
import { HostIcon } from '../hosts/HostMenu.tsx';
import { openDialog } from '../state/dialogs.ts';
import { useScene } from '../state/scene.ts';
import { select, useSelected } from '../state/selection.ts';
import { AddMenus } from './AddMenus.tsx';
import { PlotRows } from './PlotRows.tsx';
import { remove } from './pipeline-actions.ts';
import { Row } from './Row.tsx';

function SourceRows({ source }: { source: Source }): ReactElement {
  const selected = useSelected();
  const plots = useScene(({ scene }) => scene.plots).filter(
    ({ sourceId, viewId }) => sourceId === source.id && viewId === selected.view.id,
  );
  return (
    <li>
      <Row
        level="source"
        name={baseName(source.path)}
        note={source.host === LOCAL_HOST ? undefined : source.host}
        icon={<HostIcon host={source.host} />}
        selected={selected.source?.id === source.id && !selected.plot}
        onSelect={() => select({ kind: 'source', sourceId: source.id })}
        menu={
          <>
            <Menu.Item onClick={() => reloadSource(source)}>Read again</Menu.Item>
            <Menu.Item onClick={() => relocateSource(source)}>Point at another file…</Menu.Item>
            <Menu.Divider />
            <Menu.Item onClick={() => remove({ source })}>Close</Menu.Item>
          </>
        }
      />
      <ul>
        {plots.map((plot) => (
          <PlotRows key={plot.id} plot={plot} />
        ))}
      </ul>
    </li>
  );
}

/** The sources, each with its plots in the active view. */
export function PipelinePanel(): ReactElement {
  const { sources, views } = useScene(({ scene }) => scene);
  const { view } = useSelected();
  return (
    <section className="panel" aria-label="Sources and plots">
      <div className="panel-header">
        <h2 className="heading">Sources and plots{views.length > 1 && ` · view ${views.indexOf(view) + 1}`}</h2>
        <IconButton icon={IconFolderOpen} label="Open a file" onClick={() => openDialog({ kind: 'files' })} />
      </div>
      <AddMenus />
      {sources.length === 0 ? (
        <Text c="dimmed" px={12} py={4}>
          Files that you open appear here, with their plots.
        </Text>
      ) : (
        <ul className="pipeline panel-body">
          {sources.map((source) => (
            <SourceRows key={source.id} source={source} />
          ))}
        </ul>
      )}
    </section>
  );
}
