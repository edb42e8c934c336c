import type { ReactElement } from 'react';
import { useDialogs } from '../state/dialogs.ts';
import { useHosts } from '../state/hosts.ts';
import { EngineChooser } from './EngineChooser.tsx';
import { stopEngine } from './engine-actions.ts';

/** Opens the chooser when a request waits for an engine. It closes as the host's status moves on. */
export function WantedEngineChooser(): ReactElement | null {
  const host = useHosts(({ hosts }) => hosts.find(({ engine }) => engine.state === 'none' && engine.wanted)?.host);
  const choosing = useDialogs(({ dialog }) => dialog?.kind === 'engine');
  if (!host || choosing) return null;
  return <EngineChooser key={host} host={host} onStarted={() => {}} onCancel={() => stopEngine(host)} />;
}
