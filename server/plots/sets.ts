import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { FilledBoundary, Subset } from '../../shared/definitions/plots/sets.ts';
import { FarglassError } from '../../shared/errors.ts';
import { geometriesOf } from '../geometry/from-block.ts';
import { zoneCount } from '../mesh/grid.ts';
import { sequence } from '../mesh/lists.ts';
import { type Block, GHOST_HIDDEN, GHOST_PADDING } from '../mesh/types.ts';
import { factsOf, mapBlocks } from '../pipeline/parts.ts';
import { forEachSurface } from '../pipeline/surfaces.ts';
import type { Plot, PlotContext } from '../pipeline/types.ts';
import { WAS_MIXED } from '../subsets/mixed-zones.ts';

/** `sets` has an index into the categories for each zone. */
async function emitSets(surface: Block, sets: Float32Array, context: PlotContext): Promise<void> {
  for (const geometry of geometriesOf(surface, { scalars: { centering: 'zone', values: sets } }))
    await context.emit(geometry);
}

export const filledBoundary: Plot<AttributesOf<typeof FilledBoundary.fields>> = {
  async draw(dataset, { cleanZonesOnly, drawInternal }, context) {
    const { variable } = dataset;
    const info = context.step.materials.find(({ name }) => name === variable);
    if (!info) throw new FarglassError(`A FilledBoundary plot needs a material, and "${variable}" is not one.`);
    const categories = [...info.materials.map(({ name }) => name), ...(cleanZonesOnly ? ['mixed'] : [])];
    const setsOf = ({ materials, fields }: Block): Float32Array => {
      const set = materials?.get(variable);
      if (!set) throw new FarglassError(`The operators of this plot leave nothing of the material "${variable}".`);
      const mixed = cleanZonesOnly ? fields.get(WAS_MIXED)?.values : undefined;
      return Float32Array.from(set.materials, (material, zone) => (mixed?.[zone] ? info.materials.length : material));
    };
    const input = drawInternal ? context.keep(dataset) : dataset;
    const only = (set: number, block: Block): Block | undefined => {
      const sets = setsOf(block);
      const ghostZones = Uint8Array.from(sets, (own, zone) =>
        own === set ? (block.ghostZones?.[zone] ?? 0) : GHOST_HIDDEN,
      );
      return sets.includes(set) ? { ...block, ghostZones } : undefined;
    };
    for (const shown of drawInternal
      ? categories.map((_, set) => mapBlocks(input, (block) => only(set, block)))
      : [input]) {
      await forEachSurface(shown, context, `Drawing ${variable}`, (surface) =>
        emitSets(surface, setsOf(surface), context),
      );
    }
    return { categories };
  },
};

/** Faces against other domains become outer faces. Those between the slabs of one domain stay inside. */
const onItsOwn = (block: Block): Block => ({
  ...block,
  ghostZones: block.ghostZones?.map((flags) => (flags & ~GHOST_PADDING ? GHOST_HIDDEN : flags)),
});

export const subset: Plot<AttributesOf<typeof Subset.fields>> = {
  async draw(input, { drawInternal }, context) {
    const { domains = 1, firstDomainNumber = 0, levels = 1 } = input.source ?? {};
    const own = context.original.parts.map(factsOf).map(({ domain, level }): [number?, number?] => [domain, level]);
    const levelOf = new Map(
      levels > 1 ? ((await context.team.allReduce(own, (a, b) => a.concat(b))) as [number, number][]) : [],
    );
    const show = (surface: Block): Promise<void> => {
      const set = levels > 1 ? (levelOf.get(surface.domain) ?? 0) : surface.domain;
      return emitSets(surface, new Float32Array(zoneCount(surface.mesh)).fill(set), context);
    };
    await forEachSurface(
      drawInternal ? mapBlocks(input, onItsOwn) : input,
      context,
      'Drawing subsets',
      show,
      drawInternal,
    );
    return {
      categories:
        levels > 1
          ? sequence(levels).map((level) => `level ${level}`)
          : sequence(domains).map((domain) => `domain ${domain + firstDomainNumber}`),
    };
  },
};
