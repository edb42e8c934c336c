/* The build replaces this file's types with exact ones, written from the definitions. */

import type { Attributes } from '../../../shared/definitions/fields.ts';

export type PlotSettings = Record<string, Attributes>;
export type OperatorSettings = Record<string, Attributes>;
export type QueryArguments = Record<string, Attributes>;
export type View3DSettings = Attributes;
export type AnnotationSettings = Attributes;
