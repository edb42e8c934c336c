import type { Definition } from '../definition.ts';
import { Annotation } from './annotation.ts';
import { View2D, View3D, ViewCurve } from './cameras.ts';
import { SaveWindow } from './save-window.ts';

export const VIEW_DEFINITIONS: Definition[] = [View3D, View2D, ViewCurve, Annotation, SaveWindow];
