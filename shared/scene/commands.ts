import type { Attributes } from '../definitions/fields.ts';
import type { NamedExpression, SourceInfo } from '../protocol/catalog.ts';
import type { Subsets } from '../protocol/pipeline.ts';
import type { Mark, View } from './document.ts';

/** `attributes`, `annotation`, `rendering` and `legend` hold changes only, applied in their order. */
export type Command =
  | { type: 'addSource'; host: string; path: string; info: SourceInfo }
  /** After reading it again, or to point at data that has moved. */
  | { type: 'updateSource'; sourceId: string; host?: string; path?: string; info: SourceInfo }
  /** A followed source has gained or lost steps. What was drawn of the others stays good, unless `rewritten`. */
  | { type: 'setSteps'; sourceId: string; info: SourceInfo; rewritten?: boolean }
  | { type: 'removeSource'; sourceId: string }
  | { type: 'addPlot'; sourceId: string; viewId: string; plotType: string; variable: string; attributes?: Attributes }
  | {
      type: 'updatePlot';
      plotId: string;
      sourceId?: string;
      variable?: string;
      visible?: boolean;
      subsets?: Subsets;
      attributes?: Attributes;
      /** Null goes back to the defaults. */
      legend?: Attributes | null;
      marks?: Mark[];
    }
  | { type: 'duplicatePlot'; plotId: string; viewId?: string }
  /** `index` counts the plots of all views. */
  | { type: 'movePlot'; plotId: string; index: number }
  | { type: 'removePlot'; plotId: string }
  | { type: 'addOperator'; plotId: string; operatorType: string; attributes?: Attributes }
  | { type: 'updateOperator'; plotId: string; operatorId: string; enabled?: boolean; attributes?: Attributes }
  | { type: 'moveOperator'; plotId: string; operatorId: string; index: number }
  | { type: 'removeOperator'; plotId: string; operatorId: string }
  | { type: 'setExpressions'; expressions: NamedExpression[] }
  | { type: 'setColorTable'; name: string; table: Attributes | null }
  | { type: 'addView' }
  /** A null annotation or rendering goes back to the defaults. */
  | {
      type: 'updateView';
      viewId: string;
      annotation?: Attributes | null;
      rendering?: Attributes | null;
      linkCamera?: boolean;
      linkTime?: boolean;
    }
  | ({ type: 'setCamera'; viewId: string } & Partial<Pick<View, 'view3D' | 'view2D' | 'viewCurve'>>)
  | { type: 'setTime'; viewId: string; state: number }
  | { type: 'removeView'; viewId: string };
