import { useRef } from 'react';
import type { PlotNode } from '../../shared/scene/document.ts';
import { usePlotStatus } from '../view/plot-status.ts';

/**
 * The groups of a plot's form that would change nothing, such as the size of points when it draws only faces.
 * They follow the last finished picture, so that the form holds still while the next is computed.
 */
export function useIdleGroups({ id, type, attributes }: PlotNode): string[] {
  const status = usePlotStatus(id);
  const drawn = useRef<Record<string, string[]>>({}).current;
  if (status.state === 'shown') drawn[id] = status.primitives;
  const primitives = drawn[id] ?? [];
  if (type === 'Curve') return [];
  const idle = [];
  if (!primitives.includes('points') && !attributes.renderPoints) idle.push('Points');
  if (type === 'Pseudocolor' && !primitives.includes('lines') && !attributes.renderWireframe) idle.push('Lines');
  return idle;
}
