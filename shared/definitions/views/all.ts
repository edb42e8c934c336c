import type { Definition } from '../definition.ts';
import { Annotation } from './annotation.ts';
import { ANNOTATION_OBJECTS } from './annotation-objects.ts';
import { View2D, View3D, ViewCurve } from './cameras.ts';
import { Legend } from './legend.ts';
import { Light, Rendering } from './rendering.ts';
import { SaveWindow } from './save-window.ts';

export const VIEW_DEFINITIONS: Definition[] = [View3D, View2D, ViewCurve, Annotation, SaveWindow];

/** Apart from the others, since a plugin may have one of these names. */
export const VIEW_PART_DEFINITIONS: Definition[] = [...ANNOTATION_OBJECTS, Legend, Rendering, Light];
