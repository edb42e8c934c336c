import './follow-bar.css';
import { Button, Checkbox, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { FollowStatus, RecordingStatus } from '../../shared/protocol/following.ts';
import type { Source } from '../../shared/scene/document.ts';
import { count } from '../../shared/text.ts';
import { baseName } from '../common/paths.ts';
import { app } from '../connection.ts';
import { openDialog } from '../state/dialogs.ts';
import { useFollowing } from '../state/following.ts';
import { attempt } from '../state/notices.ts';
import { useScene } from '../state/scene.ts';
import { setFollowing } from './following.ts';
import { pause } from './playback.ts';

/** A row for each source that is followed, and for each that images are saved of. */
export function FollowBar(): ReactElement {
  const sources = useScene((state) => state.scene.sources);
  const following = useFollowing();
  return (
    <>
      {sources.map((source) => {
        const [status, recording] = [following.sources[source.id], following.recordings[source.id]];
        return [
          status && <FollowRow key={source.id} source={source} status={status} recording={recording !== undefined} />,
          recording && <RecordingRow key={`images ${source.id}`} source={source} status={recording} />,
        ];
      })}
    </>
  );
}

function Standing({ ending, text }: { ending: FollowStatus['ending']; text: string }): ReactElement {
  const failed = typeof ending === 'object';
  return (
    <>
      <span className="follow-light" data-state={failed ? 'failed' : (ending ?? 'on')} />
      <Text size="xs" flex={1} truncate role="status" title={text} c={failed ? 'red' : undefined}>
        {text}
      </Text>
    </>
  );
}

function sentence({ path, info }: Source, { waiting, ending, newest }: FollowStatus): string {
  const name = baseName(path).replace(/ database$/, '');
  if (ending) return ending === 'finished' ? `${name} has finished.` : ending.message;
  if (!info.live) {
    const reason = waiting?.replace(/^Cannot read (?:.*[\\/])?/, 'Waiting for ');
    return `Following ${name}: ${count(info.timeSteps, 'step')}. ${reason ?? ''}`;
  }
  const cycle = info.cycles.length > 0 ? ` at cycle ${info.cycles[0]}` : '';
  return `${newest ? 'Watching' : 'Holding'} ${name}${cycle}. ${waiting ?? ''}`;
}

function FollowRow(props: { source: Source; status: FollowStatus; recording: boolean }): ReactElement {
  const { source, status, recording } = props;
  const { id, info } = source;
  const { newest, every, ending } = status;
  return (
    <section className="follow-bar" aria-label="Following">
      <Standing ending={ending} text={sentence(source, status)} />
      {!ending && (
        <Checkbox
          size="xs"
          label="Stay on the newest"
          checked={newest}
          onChange={() => {
            pause();
            setFollowing(id, { newest: !newest });
          }}
        />
      )}
      {!ending && info.live && (
        <Checkbox
          size="xs"
          label="Make it wait for each cycle"
          checked={every || recording}
          disabled={recording}
          onChange={() => setFollowing(id, { every: !every })}
        />
      )}
      {!ending && !recording && (
        <Button size="compact-xs" variant="subtle" onClick={() => openDialog({ kind: 'cycle-images', sourceId: id })}>
          Save Images…
        </Button>
      )}
    </section>
  );
}

function RecordingRow({ source, status }: { source: Source; status: RecordingStatus }): ReactElement {
  const { folder, saved, latest, ending } = status;
  const progress = `${count(saved, 'image')} saved in ${folder}${latest ? `, the last ${latest}` : ''}.`;
  return (
    <section className="follow-bar" aria-label="Saving images">
      <Standing ending={ending} text={typeof ending === 'object' ? `${ending.message} ${progress}` : progress} />
      <Button
        size="compact-xs"
        variant="subtle"
        onClick={() => attempt(app.call('recording.stop', { sourceId: source.id }))}
      >
        {ending ? 'Dismiss' : 'Stop Saving'}
      </Button>
    </section>
  );
}
