import { Button, NativeSelect, Slider, Text } from '@mantine/core';
import {
  IconBroadcast,
  IconChevronLeft,
  IconChevronRight,
  IconPlayerPauseFilled,
  IconPlayerPlayFilled,
  IconRepeat,
} from '@tabler/icons-react';
import { type ReactElement, useMemo, useState } from 'react';
import { sliderOf } from '../../shared/scene/time.ts';
import { formatNumber } from '../common/format.ts';
import { IconButton } from '../common/IconButton.tsx';
import { DraftInput } from '../form/DraftInput.tsx';
import { parseNumber } from '../form/numbers.ts';
import { useFollowing } from '../state/following.ts';
import { useScene } from '../state/scene.ts';
import { useSelected } from '../state/selection.ts';
import { timedSource, toggleFollowing } from './following.ts';
import { goToStep, togglePlayback, usePlayback } from './playback.ts';

const SPEEDS = [1, 2, 5, 10, 30, 60].map((speed) => ({ value: String(speed), label: `${speed}/s` }));
const MOST_MARKS = 60;

export function TimeBar(): ReactElement {
  const scene = useScene((state) => state.scene);
  const selected = useSelected();
  const { id, state } = selected.view;
  const source = timedSource(scene, selected);
  const following = useFollowing(({ sources }) => sources[source?.id ?? ''] !== undefined);
  const { steps, times } = useMemo(() => sliderOf(scene, id), [scene.sources, scene.plots, id]);
  const { run, loop, stepsPerSecond } = usePlayback();
  const [dragged, setDragged] = useState<number>();
  const disabled = steps < 2;
  const shown = dragged ?? state;
  const timeAt = (step: number): string => (step < times.length ? `t = ${formatNumber(times[step])}` : '');
  return (
    <section className="time-bar" aria-label="Time">
      <IconButton
        icon={IconChevronLeft}
        label="Previous step"
        disabled={disabled}
        onClick={() => goToStep(id, (step) => step - 1)}
      />
      <IconButton
        icon={run ? IconPlayerPauseFilled : IconPlayerPlayFilled}
        label={run ? 'Pause' : 'Play'}
        disabled={disabled}
        onClick={() => togglePlayback(id)}
      />
      <IconButton
        icon={IconChevronRight}
        label="Next step"
        disabled={disabled}
        onClick={() => goToStep(id, (step) => step + 1)}
      />
      <Slider
        flex={1}
        mx={8}
        size="sm"
        thumbLabel="Time step"
        disabled={disabled}
        max={Math.max(1, steps - 1)}
        marks={steps <= MOST_MARKS && !disabled ? Array.from({ length: steps }, (_, value) => ({ value })) : []}
        label={null}
        value={shown}
        onChange={(step) => {
          setDragged(step);
          if (step !== shown) goToStep(id, () => step);
        }}
        onChangeEnd={() => setDragged(undefined)}
      />
      <DraftInput
        w={Math.max(40, 22 + 8 * String(steps).length)}
        aria-label="Step"
        disabled={disabled}
        styles={{ input: { textAlign: 'right' } }}
        value={String(shown)}
        onProblem={() => {}}
        onCommit={(text) => goToStep(id, () => Math.round(parseNumber(text)))}
      />
      <Text size="xs" c="dimmed" mx={4} className="figures">
        of 0–{steps - 1}
      </Text>
      {times.length > 0 && (
        <Text size="xs" miw={78} ml={4} className="figures" data-testid="time">
          {timeAt(shown)}
        </Text>
      )}
      <IconButton
        icon={IconRepeat}
        label="Loop"
        disabled={disabled}
        pressed={loop}
        onClick={() => usePlayback.setState({ loop: !loop })}
      />
      <NativeSelect
        aria-label="Steps per second"
        title="Steps per second"
        ml={4}
        disabled={disabled}
        data={SPEEDS}
        value={stepsPerSecond}
        onChange={(event) => usePlayback.setState({ stepsPerSecond: Number(event.target.value) })}
      />
      <Button
        size="compact-sm"
        ml={6}
        flex="none"
        variant={following ? 'light' : 'default'}
        leftSection={<IconBroadcast size={15} stroke={1.7} />}
        title="Add new steps as they are written"
        aria-pressed={following}
        disabled={!source}
        onClick={() => source && toggleFollowing(source)}
      >
        Follow
      </Button>
    </section>
  );
}
