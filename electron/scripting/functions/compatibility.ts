import { action, dictionary, freeForm, getter, optional, type ScriptFunctions, text, whole } from '../calls.ts';

/** The release whose functions and fields scripts find here. Scripts test it to choose between old and new names. */
const VISIT_VERSION = '3.4.2';

const names = (list: string): string[] => list.trim().split(/\s+/);

/** They ask for what is always so here. */
const ALREADY_SO = names(`
  ShowAllWindows RedrawWindow DisableRedraw SuspendGUIUpdates ResumeGUIUpdates
  SuppressQueryOutputOn HideToolbars SetCreateVectorMagnitudeExpressions`);

/** A script's results are right without them. */
const WITHOUT_EFFECT = names(`
  ClearCache ClearCacheForAllEngines CreateDatabaseCorrelation AlterDatabaseCorrelation
  DeleteDatabaseCorrelation SetDatabaseCorrelationOptions DeIconifyAllWindows IconifyAllWindows ShowToolbars EnableTool
  MoveWindow SetWindowArea SetWindowMode ResetLineoutColor SetAnimationTimeout SetBackendType
  SetCloneWindowOnFirstRef SetColorTexturingEnabled SetCreateMeshQualityExpressions SetCreateTimeDerivativeExpressions
  SetDebugLevel SetPipelineCachingMode SetPlotDescription SetPrecisionType SetPreferredFileFormats
  SetTreatAllDBsAsTimeVarying SetTryHarderCyclesTimes SuppressQueryOutputOff ToggleBoundingBoxMode ToggleCameraViewMode
  ToggleLockTools ToggleSpinMode SetDefaultMaterialAttributes SetDefaultPickAttributes
  SetDefaultMeshManagementAttributes`);

/** The rest of VisIt's module, and the attribute objects of its other plots and operators. Each raises, by name. */
export const LACKING = [
  ...names(`
    AddMachineProfile ApplyNamedSelection ChooseCenterOfRotation ClearViewKeyframes ConstructDataBinning
    CreateNamedSelection DatabasePlugins DefinePythonExpression DefineSpeciesExpression DeleteNamedSelection
    DeleteOperatorKeyframe DeletePlotDatabaseKeyframe DeletePlotKeyframe DeleteViewKeyframe Flatten GetAnimationTimeout
    GetCallbackArgumentCount GetCallbackNames GetDebugLevel GetFlattenOutput GetInteractorAttributes GetKeyframeAttributes
    GetLastMessage GetMachineProfile GetMachineProfileNames GetPipelineCachingMode
    GetPreferredFileFormats GetQueryOutputXML GetQueryParameters GetSelection GetSelectionList GetSelectionSummary
    GetUltraScript GetViewAxisArray InitializeNamedSelectionVariables LaunchProfile LoadNamedSelection LoadUltra
    LongFileName MachineProfile MoveOperatorKeyframe MovePlotDatabaseKeyframe MovePlotKeyframe MovePlotOrderTowardFirst
    MovePlotOrderTowardLast MoveViewKeyframe OpenCLI OpenGUI OverlayDatabase PickByGlobalNode PickByGlobalZone
    PickByNodeLabel PickByZoneLabel PrintWindow PythonQuery ReadHostProfilesFromDirectory RedoView RegisterCallback
    RemoveMachineProfile SaveNamedSelection SendSimulationCommand SetDefaultInteractorAttributes
    SetInteractorAttributes SetKeyframeAttributes SetMachineProfile
    SetNamedSelectionAutoApply SetPlotDatabaseState SetPlotFollowsTime SetPlotFrameRange
    SetPlotOrderToFirst SetPlotOrderToLast SetPrinterAttributes SetRemoveDuplicateNodes SetUltraScript SetViewAxisArray
    SetViewKeyframe UndoView UpdateNamedSelection WriteScript`),
  ...names(`
    Boundary Label Molecule MultiCurve ParallelCoordinates Scatter Spreadsheet Streamline Surface Tensor Truecolor
    BoundaryOp Cone CreateBonds DataBinning Decimate DualMesh Edge Explode ExternalSurface Extrude Flux IndexSelect
    InverseGhostZone LCS LimitCycle MultiresControl OnionPeel PersistentParticles Poincare Project RadialResample Replicate
    Revolve SmoothOperator SphereSlice Tube ConstructDataBinning Interactor Keyframe Printer
    ViewAxisArray`).map((name) => `${name}Attributes`),
];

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
