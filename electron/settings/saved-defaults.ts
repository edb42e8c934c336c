import type { UserTables } from '../../shared/color/tables.ts';
import type { Defaults } from '../../shared/protocol/settings.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { Scene } from '../../shared/scene/document.ts';

/** What saved defaults add to a step of commands: a new view's annotations, and the table that a new plot names. */
export function followUps(commands: Command[], scene: Scene, defaults: Defaults, tables: UserTables): Command[] {
  const annotation = defaults.Annotation;
  return commands.flatMap((command, at): Command[] => {
    if (command.type === 'addPlot') {
      const name = String(command.attributes?.colorTableName);
      const isMissing = Object.hasOwn(tables, name) && !Object.hasOwn(scene.colorTables, name);
      return isMissing ? [{ type: 'setColorTable', name, table: tables[name] }] : [];
    }
    if (!annotation) return [];
    if (command.type === 'addView') return [{ type: 'updateView', viewId: `$${at}`, annotation }];
    if (command.type !== 'addSource' || scene.sources.length > 0) return [];
    return scene.views
      .filter((view) => Object.keys(view.annotation).length === 0)
      .map(({ id }) => ({ type: 'updateView', viewId: id, annotation }));
  });
}
