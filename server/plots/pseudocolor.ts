import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Pseudocolor } from '../../shared/definitions/plots/pseudocolor.ts';
import { FarglassError } from '../../shared/errors.ts';
import { fieldsFor, geometriesOf } from '../geometry/from-block.ts';
import { mapRoles } from '../geometry/types.ts';
import { variableNamed } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Plot } from '../pipeline/types.ts';

type PseudocolorAttributes = AttributesOf<typeof Pseudocolor.fields>;

/** The variables that the view reads, by role. */
function rolesOf(a: PseudocolorAttributes): Record<string, string> {
  return {
    scalars: 'default',
    ...(a.opacityVariable !== '' && { opacity: a.opacityVariable }),
    ...(a.pointSizeVarEnabled && { size: a.pointSizeVar }),
    ...(a.tubeRadiusVarEnabled && { radius: a.tubeRadiusVar }),
  };
}

export const pseudocolor: Plot<PseudocolorAttributes> = {
  needs: (attributes) => Object.values(rolesOf(attributes)),
  async draw(input, attributes, context) {
    const { variable } = input;
    const { meshes, materials, variables } = context.step;
    const named = ({ name }: { name: string }): boolean => name === variable;
    if ([...meshes, ...materials].some(named) && !variables.some(named)) {
      throw new FarglassError(`A Pseudocolor plot needs a scalar, and "${variable}" is not one.`);
    }
    const centering = { Natural: undefined, Nodal: 'node', Zonal: 'zone' } as const;
    const wanted = centering[attributes.centering];
    const dataset = wanted ? await recenter(input, variable, wanted, context) : input;
    const names = mapRoles(rolesOf(attributes), (name) => variableNamed(name, input));
    await forEachSurface(dataset, context, `Drawing ${variable}`, async (surface) => {
      const fields = fieldsFor(surface, names);
      if (!fields.scalars) return context.warn(`Some domains have no "${variable}", and are not drawn.`);
      for (const geometry of geometriesOf(surface, fields)) await context.emit(geometry);
    });
    return {};
  },
};
