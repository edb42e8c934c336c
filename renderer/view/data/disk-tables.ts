import type { UserTables } from '../../../shared/color/tables.ts';
import type { Scene } from '../../../shared/scene/document.ts';
import { app } from '../../connection.ts';

/** The user's `.ct` files, which an attribute file or a script may name without putting them in the scene. */
export const readDiskTables = async (): Promise<UserTables> => (await app.call('colorTables.list', null)).tables;

export const withTables = (scene: Scene, onDisk: UserTables): Scene => ({
  ...scene,
  colorTables: { ...onDisk, ...scene.colorTables },
});
