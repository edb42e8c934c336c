import type { ScriptFunctions } from '../calls.ts';
import { ANNOTATION_OBJECT_FUNCTIONS } from './annotation-objects.ts';
import { ANNOTATION_FUNCTIONS } from './annotations.ts';
import { COMPATIBILITY_FUNCTIONS } from './compatibility.ts';
import { CORRELATION_FUNCTIONS } from './correlations.ts';
import { CURVE_FUNCTIONS } from './curves.ts';
import { ENGINE_FUNCTIONS } from './engines.ts';
import { EXPORT_FUNCTIONS } from './exporting.ts';
import { EXPRESSION_FUNCTIONS } from './expressions.ts';
import { FOLLOWING_FUNCTIONS } from './following.ts';
import { HORIZON_FUNCTIONS } from './horizons.ts';
import { LIGHTING_FUNCTIONS } from './lighting.ts';
import { MACHINE_PROFILE_FUNCTIONS } from './machine-profiles.ts';
import { MARK_FUNCTIONS } from './marks.ts';
import { OBJECT_FUNCTIONS } from './objects.ts';
import { OPERATOR_FUNCTIONS } from './operators.ts';
import { PICK_FUNCTIONS } from './picks.ts';
import { PLOT_LIST_FUNCTIONS } from './plot-list.ts';
import { PLOT_FUNCTIONS } from './plots.ts';
import { QUERY_FUNCTIONS } from './queries.ts';
import { SAVING_FUNCTIONS } from './saving.ts';
import { SERIES_EXPORT_FUNCTIONS } from './series-export.ts';
import { SESSION_FUNCTIONS } from './sessions.ts';
import { SOURCE_FUNCTIONS } from './sources.ts';
import { SUBSET_FUNCTIONS } from './subsets.ts';
import { TIME_SLIDER_FUNCTIONS } from './time-slider.ts';
import { VIEW_FUNCTIONS } from './views.ts';
import { WINDOW_FUNCTIONS } from './windows.ts';

/** Names with a leading underscore serve the Python package, and are not offered to scripts. */
export const FUNCTIONS: ScriptFunctions = {
  ...SOURCE_FUNCTIONS,
  ...TIME_SLIDER_FUNCTIONS,
  ...EXPRESSION_FUNCTIONS,
  ...FOLLOWING_FUNCTIONS,
  ...PLOT_FUNCTIONS,
  ...PLOT_LIST_FUNCTIONS,
  ...CORRELATION_FUNCTIONS,
  ...MACHINE_PROFILE_FUNCTIONS,
  ...OPERATOR_FUNCTIONS,
  ...VIEW_FUNCTIONS,
  ...WINDOW_FUNCTIONS,
  ...ANNOTATION_FUNCTIONS,
  ...ANNOTATION_OBJECT_FUNCTIONS,
  ...LIGHTING_FUNCTIONS,
  ...MARK_FUNCTIONS,
  ...SUBSET_FUNCTIONS,
  ...QUERY_FUNCTIONS,
  ...PICK_FUNCTIONS,
  ...CURVE_FUNCTIONS,
  ...HORIZON_FUNCTIONS,
  ...SAVING_FUNCTIONS,
  ...EXPORT_FUNCTIONS,
  ...SERIES_EXPORT_FUNCTIONS,
  ...SESSION_FUNCTIONS,
  ...OBJECT_FUNCTIONS,
  ...ENGINE_FUNCTIONS,
  ...COMPATIBILITY_FUNCTIONS,
};
