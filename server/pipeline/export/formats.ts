import { FarglassError } from '../../../shared/errors.ts';
import type { ExportFormat, ExportRequest } from '../../../shared/protocol/engine.ts';
import { type Content, writeChunks } from '../../writers/content.ts';
import { writeIndex } from '../../writers/export.ts';
import { FILE_FORMATS } from '../../writers/formats.ts';
import { evaluate, type Session } from '../evaluate.ts';
import { joinGroups } from '../join-groups.ts';
import { outerSurface } from '../outsides.ts';
import { gatherByKey, variableNamed } from '../parts.ts';

/** Collective. Writes one of VisIt's formats. The file to open comes first in the result. */
export async function exportAs(
  formatName: ExportFormat,
  { pipeline, path, variables, options }: ExportRequest,
  session: Session,
): Promise<{ files: string[] }> {
  const format = FILE_FORMATS[formatName];
  const { dataset: result, context } = await evaluate(pipeline, variables, session);
  const dataset = format.surface ? await outerSurface(result, context) : result;
  const wanted = format.withPlotVariable || variables.length === 0 ? ['default', ...variables] : variables;
  const names = [...new Set(wanted.map((name) => variableNamed(name, dataset)))];
  const { count, own } = await joinGroups(dataset, ({ domain }) => (format.domainStem ? domain : 0), session);
  if (count === 0) throw new FarglassError(`Nothing was written to ${path}: the operators leave no zones.`);
  const written: { key: number; value: string }[] = [];
  for (const [number, block] of own) {
    session.progress(`Writing ${path}`, written.length, own.size);
    const content: Content = {
      ...options,
      stem: count > 1 && format.domainStem ? format.domainStem(path, number) : path,
      block,
      fields: [...block.fields].filter(([name]) => names.includes(name)),
      dimensions: { stored: context.original.spatialDimension, shown: dataset.spatialDimension },
      time: context.step.time,
      cycle: context.step.cycle,
    };
    content.fields.sort(([a], [b]) => names.indexOf(a) - names.indexOf(b));
    const files = Object.entries(format.files).map(
      ([extension, chunks]) => [content.stem + extension, chunks] as const,
    );
    for (const [file, chunks] of files) await writeChunks(file, chunks(content), session.signal);
    written.push({ key: number, value: files[files.length - 1][0] });
  }
  const files = await gatherByKey(session, written, (all) => all);
  return {
    files: count === 1 || session.team.index > 0 ? files : [await writeIndex(`${path}.visit`, files), ...files],
  };
}
