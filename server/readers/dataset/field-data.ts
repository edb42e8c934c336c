import type { Dataset } from './piece.ts';

/** The whole-dataset arrays that VisIt and ParaView give a meaning. */
export const NUMBER_FIELDS = ['TIME', 'TimeValue', 'CYCLE'];
export const TEXT_FIELDS = ['MeshName', 'VisItExpressions'];

export function applyNumberField(dataset: Dataset, name: string, value: number): void {
  if (!Number.isFinite(value)) return;
  if (name === 'CYCLE') dataset.cycle = value;
  else dataset.time = value;
}

export function applyTextField(dataset: Dataset, name: string, texts: string[]): void {
  if (name === 'MeshName') dataset.meshName = texts[0] || undefined;
  else {
    dataset.expressions = texts.flatMap((text) => {
      const [expression, , ...definition] = text.split(';');
      return definition.length > 0 ? [{ name: expression.trim(), definition: definition.join(';').trim() }] : [];
    });
  }
}
