import { OPERATORS } from '../../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../../shared/definitions/plots/all.ts';
import {
  action,
  dictionary,
  freeForm,
  getter,
  optional,
  PythonError,
  raising,
  type ScriptFunction,
  type ScriptFunctions,
  text,
  whole,
} from '../calls.ts';

/** The release whose functions and fields scripts find here. Scripts test it to choose between old and new names. */
const VISIT_VERSION = '3.4.2';

const names = (list: string): string[] => list.trim().split(/\s+/);

/** They ask for what is always so here. */
const ALREADY_SO = names(`
  ShowAllWindows RedrawWindow DisableRedraw SuspendGUIUpdates ResumeGUIUpdates
  SuppressQueryOutputOn HideToolbars SetCreateVectorMagnitudeExpressions SuppressQueryOutputOff`);

/** A script's results are right without them. */
const WITHOUT_EFFECT = names(`
  ClearCache ClearCacheForAllEngines SetDatabaseCorrelationOptions DeIconifyAllWindows
  IconifyAllWindows ShowToolbars EnableTool MoveWindow SetWindowArea SetWindowMode
  ResetLineoutColor SetAnimationTimeout SetBackendType SetCloneWindowOnFirstRef SetColorTexturingEnabled
  SetCreateMeshQualityExpressions SetCreateTimeDerivativeExpressions SetDebugLevel SetPipelineCachingMode
  SetPlotDescription SetPrecisionType SetPreferredFileFormats SetTreatAllDBsAsTimeVarying SetTryHarderCyclesTimes
  ToggleBoundingBoxMode ToggleCameraViewMode ToggleLockTools ToggleSpinMode SetDefaultMaterialAttributes
  SetDefaultPickAttributes SetDefaultMeshManagementAttributes OpenGUI SetRemoveDuplicateNodes
  SetDefaultInteractorAttributes`);

/** The rest of VisIt's module, and the attribute objects of its other plots and operators. Each raises, by name. */
export const LACKING = [
  ...names(`
    ApplyNamedSelection ChooseCenterOfRotation ClearViewKeyframes ConstructDataBinning CreateNamedSelection
    DatabasePlugins DefinePythonExpression DefineSpeciesExpression DeleteNamedSelection DeleteOperatorKeyframe
    DeletePlotDatabaseKeyframe DeletePlotKeyframe DeleteViewKeyframe Flatten GetCallbackArgumentCount
    GetCallbackNames GetFlattenOutput GetQueryOutputXML GetSelection GetSelectionList GetSelectionSummary
    GetUltraScript InitializeNamedSelectionVariables LoadNamedSelection LoadUltra MoveOperatorKeyframe
    MovePlotDatabaseKeyframe MovePlotKeyframe MoveViewKeyframe OpenCLI PickByGlobalNode PickByGlobalZone
    PickByNodeLabel PickByZoneLabel PrintWindow PythonQuery ReadHostProfilesFromDirectory RedoView RegisterCallback
    SaveNamedSelection SendSimulationCommand SetNamedSelectionAutoApply SetPlotDatabaseState SetPlotFollowsTime
    SetPlotFrameRange SetPrinterAttributes SetUltraScript SetViewKeyframe UndoView UpdateNamedSelection`),
  ...names(`
    Molecule MultiCurve ParallelCoordinates Scatter Spreadsheet Tensor Truecolor BoundaryOp Cone CreateBonds
    DualMesh Explode Flux InverseGhostZone LCS LimitCycle OnionPeel PersistentParticles Poincare RadialResample
    ConstructDataBinning Printer`).map((name) => `${name}Attributes`),
];

/** Finds a plot or an operator. One of VisIt's that is lacking is called that, and not taken for a slip of the pen. */
export function namedAmong<Found>(find: (name: string) => Found, name: string, noun: string): Found {
  const isPlugin = [...PLOTS, ...OPERATORS].some((definition) => definition.name === name);
  if (isPlugin || !LACKING.includes(`${name}Attributes`)) return raising(() => find(name));
  throw new PythonError('VisItException', `Farglass does not have VisIt's ${name} ${noun}.`);
}

const constant = (doc: string, returns: string, value: unknown): ScriptFunction =>
  getter(doc, {}, returns, () => value);

const accepted = (list: string[], doc: string, said: boolean): ScriptFunctions =>
  Object.fromEntries(
    list.map((name) => [
      name,
      freeForm(doc, 'int', (session) => {
        if (said) session.sayOnce(`${name} has no effect.`);
        return 1;
      }),
    ]),
  );

export const COMPATIBILITY_FUNCTIONS: ScriptFunctions = {
  ...accepted(ALREADY_SO, 'Farglass needs nothing done for this.', false),
  ...accepted(WITHOUT_EFFECT, 'Has no effect in Farglass.', true),
  Version: getter('The release of VisIt whose names Farglass follows.', {}, 'str', () => VISIT_VERSION),
  GetDebugLevel: constant('Always 0; the flag -debug turns logs on.', 'int', 0),
  GetAnimationTimeout: constant('Always 1.', 'int', 1),
  GetPipelineCachingMode: constant('Always 0: the engine decides what to keep.', 'int', 0),
  GetPreferredFileFormats: constant('None, since the file decides which reader is used.', 'tuple[str, ...]', []),
  LongFileName: getter('The name as it is.', { name: text }, 'str', (_session, { name }) => name),
  GetLastMessage: getter('The last failure, and the word "Error".', {}, 'tuple[str, str]', ({ lastError }) => [
    lastError,
    lastError && 'Error',
  ]),
  GetLastError: getter(
    'Why the last call that failed did so.',
    { clear: optional(whole, 0) },
    'str',
    (session, { clear }) => {
      const { lastError } = session;
      if (clear) session.lastError = '';
      return lastError;
    },
  ),
  SuppressMessages: getter(
    'Level 1 silences messages, and higher levels show them. Returns the level before.',
    { level: whole },
    'int',
    (session, { level }) => {
      const before = session.quiet ? 1 : 4;
      session.quiet = level <= 1;
      return before;
    },
  ),
  GetDefaultFileOpenOptions: getter(
    "A reader's options, of which there are none.",
    { plugin: text },
    'dict[str, Any]',
    () => ({}),
  ),
  SetDefaultFileOpenOptions: action(
    'Has no effect in Farglass.',
    { plugin: text, options: dictionary },
    (session, { plugin, options }) => {
      for (const name of Object.keys(options)) session.sayOnce(`The ${plugin} option "${name}" has no effect.`);
    },
  ),
};
