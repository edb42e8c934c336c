import { FarglassError } from '../../shared/errors.ts';
import { pluginCause } from '../../shared/plugins/failure.ts';
import type { PluginModule } from '../../shared/protocol/plugins.ts';
import { contained } from './contain.ts';

/** Calls into a plugin, which is loaded when first used. Whatever goes wrong, checks of its results too, names it. */
export async function runPlugin<Code, Result>(
  { id, source }: PluginModule,
  use: (code: Code) => Promise<Result>,
  file?: string,
): Promise<Result> {
  try {
    return await contained(async () => {
      const loaded = await import(`data:text/javascript;base64,${Buffer.from(source).toString('base64')}`);
      return use(loaded.default);
    });
  } catch (error) {
    throw new FarglassError(`The plugin ${id} failed${file ? ` on ${file}` : ''}: ${pluginCause(error)}.`, {
      code: 'plugin-failed',
    });
  }
}
