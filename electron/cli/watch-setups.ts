import { FarglassError } from '../../shared/errors.ts';
import { DEFAULT_IMAGE_NAME } from '../../shared/protocol/following.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import { emptyScene } from '../../shared/scene/document.ts';
import { firstPlot } from '../../shared/scene/first-plot.ts';
import { SceneHistory } from '../app/scene-history.ts';
import { loadActions } from '../ascent/load.ts';
import { actionsSetup, type DrawingContext } from '../ascent/setup.ts';
import type { Setup } from '../follow/cycle-images.ts';
import { checkedImageName } from '../follow/image-names.ts';
import { type ImageChoices, sceneSetup, sourceAt, standIn } from '../follow/scene-setup.ts';
import { ScriptSetup } from '../follow/script-setup.ts';
import { readSession } from '../read-user-file.ts';
import type { Backing } from '../scripting/session/session.ts';
import { openSession } from '../sessions/open.ts';
import { parseSourceAddress } from '../source-address.ts';
import type { ConnectionOptions, EngineOptions } from './options.ts';
import { type PlotOptions, sceneMaker } from './plot-options.ts';

export interface SetupOptions extends ConnectionOptions, EngineOptions, Partial<PlotOptions> {
  session?: string;
  script?: string;
  actions?: string;
  output?: string;
  name?: string;
  size?: ImageSize;
}

const USUAL_SIZE = { width: 1024, height: 768 };
const ASCENT_SIZE = { width: 1024, height: 1024 };

/** What the options say to draw at each cycle, if anything. A mistake in them is found before any wait. */
export async function chosenSetup(
  options: SetupOptions,
  context: Backing & DrawingContext,
): Promise<{ setup: Setup; close?(): Promise<void> } | undefined> {
  const { hosts, signal } = context;
  const name = checkedImageName(options.name ?? DEFAULT_IMAGE_NAME);
  const images = { name, size: options.size ?? USUAL_SIZE };
  if (options.script) {
    const output = options.json ? 2 : 1;
    return new ScriptSetup(options.script, context, { name, size: options.size, output }, signal);
  }
  if (options.actions) {
    const { host, path } = parseSourceAddress(options.actions);
    const actions = await loadActions(hosts, { host: hosts.canonicalName(host), path });
    return { setup: actionsSetup(actions, { name, size: options.size ?? ASCENT_SIZE }, context) };
  }
  if (options.session) {
    const history = new SceneHistory();
    const passedOver = await openSession(history, hosts, options.session, await readSession(options.session));
    if (passedOver) context.warn(passedOver);
    const { scene } = history;
    standIn(scene, { host: '', path: '' });
    return { setup: sceneSetup(scene, images) };
  }
  if (options.plot) {
    const sceneOf = await sceneMaker({ ...options, plot: options.plot });
    return { setup: async (step) => sceneSetup(sceneOf(step), images)(step) };
  }
  if (options.operator || options.define || options.plotAttributes)
    throw new FarglassError('--operator, --define and --plot-attributes need a --plot.');
  const wantsImages = options.output ?? options.name ?? options.size;
  return wantsImages ? { setup: firstPlotSetup(images) } : undefined;
}

/** What the window would show on opening the source. */
function firstPlotSetup(images: ImageChoices): Setup {
  return async (step) => {
    const history = new SceneHistory();
    history.replace({ ...emptyScene(), sources: [sourceAt(step, 'source')] });
    const plot = firstPlot(step.info, 'source', history.scene.views[0].id);
    history.apply(plot ? [plot] : []);
    return sceneSetup(history.scene, images)(step);
  };
}
