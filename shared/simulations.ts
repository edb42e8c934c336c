/** A running simulation is named like a file: `heat.live`. */
export const SIMULATION_EXTENSION = '.live';
/** Inside the state folder. It holds one entry for each running simulation. */
export const SIMULATIONS_FOLDER = 'simulations';
/** The Python module that simulations call. */
export const LIVE_MODULE = 'farglass_live.py';

/** Whether this is a simulation's full path, as `describe` returns it. */
export function isSimulationPath(path: string): boolean {
  const [folder, name = ''] = path.split(/[\\/]/).slice(-2);
  return folder === SIMULATIONS_FOLDER && name.endsWith(SIMULATION_EXTENSION);
}
