import { completeAttributes } from '../../../shared/definitions/assign.ts';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { plotDefinition } from '../../../shared/definitions/registry.ts';
import { View3D } from '../../../shared/definitions/views/cameras.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { Source as OpenSource } from '../../../shared/scene/document.ts';
import { plotOf } from '../../../shared/scene/lookup.ts';
import { SceneHistory } from '../../app/scene-history.ts';
import { startServices } from '../../app/services.ts';
import { terminalAsk } from '../../cli/ask.ts';
import { say } from '../../cli/terminal.ts';
import { writeAtomically } from '../../write-atomically.ts';
import { defineExpression } from '../functions/expressions.ts';
import { addPlot, checkVariable } from '../functions/plots.ts';
import { runQuery } from '../functions/queries.ts';
import { openDatabase } from '../functions/sources.ts';
import { Annotation } from '../object-types.ts';
import { camera3D } from '../session/cameras.ts';
import { drawPlots, renderWindow } from '../session/drawing.ts';
import { headlessBacking } from '../session/headless.ts';
import { Session } from '../session/session.ts';
import { goToState } from '../session/time.ts';
import type { Launch, PictureOptions, Plot, Source } from './types.ts';

function plotHandle<Type extends string>(session: Session, plotId: string): Plot<Type> {
  return {
    update: (attributes) => void session.apply({ type: 'updatePlot', plotId, attributes }),
    remove: () => void session.apply({ type: 'removePlot', plotId }),
    query: async (name, args = {}) => runQuery(session, plotOf(session.scene, plotId), name, args),
    addOperator(operatorType, attributes) {
      const operatorId = session.apply({ type: 'addOperator', plotId, operatorType, attributes });
      return {
        update: (changes) => void session.apply({ type: 'updateOperator', plotId, operatorId, attributes: changes }),
        remove: () => void session.apply({ type: 'removeOperator', plotId, operatorId }),
      };
    },
  };
}

function sourceHandle(session: Session, source: OpenSource): Source {
  const { timeSteps, times, variables } = source.info;
  return {
    timeSteps,
    times: [...times],
    variables: variables.map(({ name }) => name),
    addPlot(type, variable, attributes = {}) {
      checkVariable(session, source, type, variable);
      // Refused now, so that a mistake leaves no plot behind.
      completeAttributes(plotDefinition(type), attributes);
      const plot = plotHandle<typeof type>(session, addPlot(session, { type, source, variable }).id);
      plot.update(attributes);
      return plot;
    },
    setTimeStep(step) {
      if (!Number.isInteger(step) || step < 0 || step >= timeSteps)
        throw new FarglassError(`There is no time step ${step}; the steps are 0 to ${timeSteps - 1}.`);
      goToState(session, source, step);
    },
  };
}

async function savePng(
  session: Session,
  path: string,
  { width = 1024, height = width, view3D }: PictureOptions,
): Promise<void> {
  const { window } = session;
  const aim = (camera: object): unknown =>
    session.apply({ type: 'setCamera', viewId: window.viewId, view3D: completeAttributes(View3D, camera) });
  window.fitted = {};
  aim(defaultsOf(View3D.fields));
  await drawPlots(session, session.plots);
  aim({ ...camera3D(session), ...view3D });
  await writeAtomically(path, await renderWindow(session, 'png', { width, height }));
  for (const message of session.takeMessages()) say(`farglass: ${message}`);
}

export const launch: Launch = async ({ sshConfig, engine = {} } = {}) => {
  const services = await startServices({ ask: terminalAsk({}), sshConfig });
  const backing = headlessBacking(services, engine);
  const session = new Session(backing, new SceneHistory());
  // Each picture moves the one camera, so they take turns.
  let pictures: Promise<unknown> = Promise.resolve();
  return {
    async open(name) {
      session.directory = process.cwd();
      return sourceHandle(session, await openDatabase(session, name));
    },
    defineExpression: (name, definition) => defineExpression(session, { name, definition }),
    setAnnotation(annotation) {
      completeAttributes(Annotation, annotation);
      session.apply({ type: 'updateView', viewId: session.window.viewId, annotation });
    },
    savePng(path, options = {}) {
      const saved = pictures.then(() => savePng(session, path, options));
      pictures = saved.catch(() => undefined);
      return saved;
    },
    close: async () => void (await Promise.all([backing.close(), services.hosts.close()])),
  };
};
