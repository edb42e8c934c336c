import { produce } from 'immer';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../../shared/definitions/registry.ts';
import type { PluginModule } from '../../shared/protocol/plugins.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';

/** Outdates what changed plugins drew, and fits their attributes to the fields that they now have. */
export function sceneAfterReload(scene: Scene, before: PluginModule[], after: PluginModule[]): Scene {
  const changed = [...before, ...after]
    .filter((module) => !before.includes(module) || !after.includes(module))
    .map(({ description }) => description.name);
  return produce<Scene, Scene>(scene, (draft) => {
    for (const source of draft.sources) if (changed.includes(source.info.format)) source.revision++;
    for (const plot of draft.plots) {
      for (const stage of [plot, ...plot.operators].filter(({ type }) => changed.includes(type))) {
        const definition = stage === plot ? plotDefinition(stage.type) : operatorDefinition(stage.type);
        stage.attributes = fitted(definition, stage.attributes);
        sourceOf(draft, plot.sourceId).revision++;
      }
    }
  });
}

function fitted(definition: Definition, attributes: Attributes): Attributes {
  const fitting = Object.entries(attributes).filter(([name, value]) => {
    try {
      return completeAttributes(definition, { [name]: value });
    } catch {
      return false;
    }
  });
  return completeAttributes(definition, Object.fromEntries(fitting));
}
