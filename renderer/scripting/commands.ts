import { create } from 'zustand';
import type { CommandState, ImageSize, Job } from '../../shared/protocol/scripting.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { scriptOf } from '../../shared/scripting/record.ts';
import { app } from '../connection.ts';
import { useSettings } from '../settings/state.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene } from '../state/scene.ts';
import { currentSelection } from '../state/selection.ts';
import { currentCamera } from '../view/camera/actions.ts';
import { openViews } from '../view/open-views.ts';
import { paletteOf, type Theme } from '../view/picture.ts';

interface Commands extends CommandState {
  open: boolean;
  /** Empty until they have been read. */
  tabs: string[];
  active: number;
  /** While recording: the tab, and what it held before. */
  recording?: { index: number; before: string };
}

const SAVE_DELAY_MS = 300;

export const useCommands = create<Commands>(() => ({
  open: false,
  tabs: [],
  active: 0,
  running: false,
  output: '',
  macros: [],
}));

export const toggleCommands = (): void => useCommands.setState(({ open }) => ({ open: !open, recording: undefined }));

const unsaved = new Map<number, string>();
let saveTimer: ReturnType<typeof setTimeout> | undefined;

export function saveTabs(): void {
  clearTimeout(saveTimer);
  for (const [index, text] of unsaved) attempt(app.call('commands.saveTab', { index, text }));
  unsaved.clear();
}

export function setTab(index: number, text: string): void {
  const { tabs } = useCommands.getState();
  if (tabs[index] === text) return;
  useCommands.setState({ tabs: tabs.with(index, text) });
  unsaved.set(index, text);
  clearTimeout(saveTimer);
  saveTimer = setTimeout(saveTabs, SAVE_DELAY_MS);
}

/** Reads the tabs, and follows Python until the signal aborts. */
export async function followCommands(signal: AbortSignal): Promise<void> {
  useCommands.setState({ tabs: await app.call('commands.tabs', null, { signal }) });
  await app.call('commands.watch', null, { signal, onItem: (state) => useCommands.setState(state) });
}

function viewSizes(): Record<string, ImageSize> {
  const framed = [...openViews].flatMap(([id, { framing }]) => (framing ? [{ id, ...framing.size }] : []));
  return Object.fromEntries(
    framed.map(({ id, width, height }) => [id, { width: Math.ceil(width), height: Math.ceil(height) }]),
  );
}

/** The scene leaves a camera that was never moved to be fitted, and a script would fit it in another way. */
export async function run(job: Job): Promise<void> {
  saveTabs();
  const pins = currentScene().views.flatMap(({ id }): Command[] => {
    const camera = currentScene().plots.some(({ viewId, visible }) => viewId === id && visible) && currentCamera(id);
    return camera ? [{ type: 'setCamera', viewId: id, [camera.name]: camera.attributes }] : [];
  });
  await applyCommands(pins);
  const { view, plot } = currentSelection();
  await app.call('commands.run', { job, viewId: view.id, plotId: plot?.id, sizes: viewSizes() });
}

export function runActiveTab(): void {
  const { tabs, active, running, recording } = useCommands.getState();
  if (!running && !recording) attempt(run({ text: tabs[active], name: `script${active + 1}.py` }));
}

/** With the cameras and colours that are on screen. */
function asShown(scene: Scene, theme: Theme): Scene {
  const views = scene.views.map((view) => {
    const camera = currentCamera(view.id);
    const { background, foreground } = paletteOf(view.annotation, theme);
    const annotation = { backgroundColor: background, foregroundColor: foreground, ...view.annotation };
    return {
      ...view,
      view3D: null,
      view2D: null,
      viewCurve: null,
      annotation,
      ...(camera && { [camera.name]: camera.attributes }),
    };
  });
  return { ...scene, views };
}

export function writeRecording(theme: Theme): void {
  const { recording } = useCommands.getState();
  if (recording)
    setTab(
      recording.index,
      recording.before + scriptOf(asShown(currentScene(), theme), useSettings.getState().defaults, viewSizes()),
    );
}

/** Records into an empty tab. With none left, it adds to the one that is shown. */
export function toggleRecording(theme: Theme): void {
  const { recording, tabs, active } = useCommands.getState();
  const index = [active, ...tabs.keys()].find((tab) => tabs[tab].trim() === '') ?? active;
  if (!recording)
    useCommands.setState({ active: index, recording: { index, before: tabs[index].trim() && `${tabs[index]}\n` } });
  writeRecording(theme);
  if (recording) useCommands.setState({ recording: undefined });
}
