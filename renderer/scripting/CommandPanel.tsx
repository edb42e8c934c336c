import './commands.css';
import { Button, Group, Tabs, Text, Tooltip, useComputedColorScheme } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import {
  IconEraser,
  IconPlayerPlayFilled,
  IconPlayerRecordFilled,
  IconPlayerStopFilled,
  IconX,
} from '@tabler/icons-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { IconButton } from '../common/IconButton.tsx';
import { app } from '../connection.ts';
import { attempt } from '../state/notices.ts';
import { useScene } from '../state/scene.ts';
import {
  followCommands,
  run,
  runActiveTab,
  saveTabs,
  setTab,
  toggleCommands,
  toggleRecording,
  useCommands,
  writeRecording,
} from './commands.ts';
import { PythonEditor } from './PythonEditor.tsx';

function Controls(): ReactElement {
  const { running, recording, tabs, active } = useCommands();
  const theme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  useEffect(() => recording && useScene.subscribe(() => writeRecording(theme)), [recording, theme]);
  const stop = <IconPlayerStopFilled size={13} />;
  return (
    <Group gap={6} wrap="nowrap">
      <Tooltip label="Writes the script that sets up what you see, and keeps it up to date">
        <Button
          size="compact-sm"
          variant={recording ? 'light' : 'default'}
          color="red"
          leftSection={recording ? stop : <IconPlayerRecordFilled size={13} color="var(--mantine-color-red-6)" />}
          disabled={running || tabs.length === 0}
          onClick={() => toggleRecording(theme)}
        >
          {recording ? 'Stop recording' : 'Record'}
        </Button>
      </Tooltip>
      {running ? (
        <Button
          size="compact-sm"
          variant="default"
          leftSection={stop}
          onClick={() => attempt(app.call('commands.stop', null))}
        >
          Stop
        </Button>
      ) : (
        <Button
          size="compact-sm"
          leftSection={<IconPlayerPlayFilled size={13} />}
          disabled={!!recording || !tabs[active]?.trim()}
          onClick={runActiveTab}
        >
          Run
        </Button>
      )}
    </Group>
  );
}

function Output(): ReactElement {
  const { output, macros, running, recording } = useCommands();
  const log = useRef<HTMLPreElement>(null);
  useEffect(() => {
    log.current?.scrollTo({ top: log.current.scrollHeight });
  }, [output]);
  return (
    <div className="command-side">
      <Group className="command-bar" gap={2} wrap="nowrap">
        <h3 className="heading">Output</h3>
        <Text size="xs" c="dimmed" flex={1} ml={8} role="status">
          {running && 'Running…'}
        </Text>
        <IconButton
          icon={IconEraser}
          label="Clear output"
          disabled={!output}
          onClick={() => attempt(app.call('commands.clearOutput', null))}
        />
        <IconButton icon={IconX} label="Close commands" onClick={toggleCommands} />
      </Group>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <pre ref={log} role="log" aria-label="Output" tabIndex={0}>
        {output}
      </pre>
      {macros.length > 0 && (
        <Group className="command-macros" gap={6}>
          <h3 className="heading">Macros</h3>
          {macros.map((macro) => (
            <Button
              key={macro}
              size="compact-xs"
              variant="default"
              disabled={running || !!recording}
              onClick={() => attempt(run({ macro }))}
            >
              {macro}
            </Button>
          ))}
        </Group>
      )}
    </div>
  );
}

function OpenPanel(): ReactElement {
  const { tabs, active, recording } = useCommands();
  useWindowEvent('pagehide', saveTabs);
  useEffect(() => {
    const controller = new AbortController();
    attempt(followCommands(controller.signal));
    return () => {
      saveTabs();
      controller.abort();
    };
  }, []);
  return (
    <section className="command-panel" aria-label="Commands">
      <Tabs
        className="command-side"
        value={String(active)}
        onChange={(tab) => useCommands.setState({ active: Number(tab) })}
      >
        <Group className="command-bar" justify="space-between" wrap="nowrap">
          <Tabs.List aria-label="Scripts">
            {[...tabs.entries()].map(([index, text]) => (
              <Tabs.Tab key={index} value={String(index)} aria-label={`Script ${index + 1}`} data-empty={!text.trim()}>
                {index + 1}
              </Tabs.Tab>
            ))}
          </Tabs.List>
          <Controls />
        </Group>
        <Tabs.Panel value={String(active)}>
          {tabs.length > 0 && (
            <PythonEditor
              key={active}
              text={tabs[active]}
              readOnly={recording?.index === active}
              onChange={(text) => setTab(active, text)}
              onRun={runActiveTab}
            />
          )}
        </Tabs.Panel>
      </Tabs>
      <Output />
    </section>
  );
}

/** VisIt's command window: eight tabs of Python, Record, and the macros of visitrc. */
export function CommandPanel(): ReactElement | false {
  return useCommands(({ open }) => open) && <OpenPanel />;
}
