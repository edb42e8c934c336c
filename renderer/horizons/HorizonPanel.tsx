import './horizons.css';
import { Button, NativeSelect, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { HorizonReport } from '../../shared/protocol/horizons.ts';
import type { Source } from '../../shared/scene/document.ts';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { useRequest } from '../common/use-request.ts';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { openDialog } from '../state/dialogs.ts';
import { attempt } from '../state/notices.ts';
import { HorizonTable } from './HorizonTable.tsx';
import { gridFunctions, type Picture, Pictures, PLANES } from './pictures.ts';
import { showPicture } from './show-picture.ts';

function Report({ source, report }: { source: Source; report: HorizonReport }): ReactElement {
  const grids = gridFunctions(source.info);
  const [grid, setGrid] = useState(grids[0] ?? '');
  const pictures = new Pictures(source.info, report, grid);
  const button = (label: string, picture: Picture | undefined): ReactElement => (
    <Button
      key={label}
      variant="default"
      size="compact-xs"
      disabled={!picture}
      onClick={() => picture && attempt(showPicture(source, picture))}
    >
      {label}
    </Button>
  );
  return (
    <>
      <div className="horizon-pictures">
        {button(pictures.shape === 'sphere' ? 'Spheres' : 'Surfaces', pictures.surfaces())}
        {button('Spin arrows', pictures.spins())}
        {button('Trajectories', pictures.trajectories())}
        {PLANES.map((plane) => button(`Cut ${plane}`, pictures.cut(plane)))}
        <Button variant="default" size="compact-xs" onClick={() => openDialog({ kind: 'export-horizons' })}>
          Export…
        </Button>
      </div>
      {grids.length > 0 && (
        <NativeSelect
          aria-label="Grid function drawn with them"
          data={[
            ...grids.map((name) => ({ value: name, label: `With ${name}` })),
            { value: '', label: 'With no grid data' },
          ]}
          value={grid}
          onChange={(event) => setGrid(event.target.value)}
        />
      )}
      {pictures.shape === 'sphere' && (
        <Text size="xs" c="dimmed">
          No shapes were written, so spheres of the mean radius stand in.
        </Text>
      )}
      {report.notes.map((note) => (
        <Text key={note} size="xs" c="var(--caution)" className="wrap-anywhere">
          {note}
        </Text>
      ))}
      <HorizonTable report={report} onChart={(quantity) => attempt(showPicture(source, pictures.curves(quantity)))} />
    </>
  );
}

/** A source's horizons in figures, with a button for each picture of them. */
export function HorizonPanel({ source }: { source: Source }): ReactElement {
  const { host, path, revision } = source;
  const asked = useRequest([host, path, revision], (signal) => app.call('files.horizons', { host, path }, { signal }));
  // A run that is followed is read again and again, and the figures stay on show meanwhile.
  const [report, setReport] = useState(asked.value);
  if (asked.value && asked.value !== report) setReport(asked.value);
  return (
    <section className="field-group" aria-label="Horizons">
      <h3 className="heading">Horizons</h3>
      {asked.loading && !report && <Waiting>Reading the horizons' tables</Waiting>}
      {asked.failure && (
        <FailureAlert failure={asked.failure}>
          <Button onClick={asked.retry}>Try again</Button>
        </FailureAlert>
      )}
      {report && <Report source={source} report={report} />}
    </section>
  );
}
