import { posix, resolve } from 'node:path';
import type { Attributes, AttributesOf } from '../../../shared/definitions/fields.ts';
import { Resolver } from '../../../shared/expressions/resolve.ts';
import { printf } from '../../../shared/printf.ts';
import type { ExportFormat, ExportRequest } from '../../../shared/protocol/engine.ts';
import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import type { Source } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { stepOf } from '../../../shared/scene/requests.ts';
import { ExportDB } from '../../../shared/scripting/settings.ts';
import { subsetMesh } from '../../../shared/scripting/subsets.ts';
import { action, dictionary, getter, objectOf, optional, PythonError, type ScriptFunctions, text } from '../calls.ts';
import { attributesOf } from '../object-types.ts';
import { requestOf } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { queriedPlot } from './curves.ts';

/** VisIt's options for each type, with their defaults. */
const OPTIONS: Record<ExportFormat, Attributes> = {
  VTK: { FileFormat: 'Legacy Ascii' },
  Xmdv: { 'Export coordinates?': 1 },
  XYZ: {},
  Curve2D: { CommentStyle: 'Ultra' },
  BOV: {},
  Tecplot: {},
  STL: { 'Binary format': 0 },
  PLY: { 'Binary format': 0 },
  WavefrontOBJ: {},
};

const VTK_FORMATS = ['Legacy Ascii', 'Legacy Binary', 'XML Ascii', 'XML Binary'];

/** Such as "VTK" or "VTK_1.0". */
function formatNamed(type: string): ExportFormat {
  const names = Object.keys(OPTIONS) as ExportFormat[];
  const found = names.find((name) => name.toLowerCase() === type.replace(/_[\d.]+$/, '').toLowerCase());
  if (found) return found;
  throw new PythonError('VisItException', `Farglass cannot export "${type}"; it exports ${names.join(', ')}.`);
}

/** An option with named values takes a name or its number. */
function chosen(option: string, value: unknown, names: string[]): number {
  const found = names.findIndex((name, at) => value === at || String(value).toLowerCase() === name.toLowerCase());
  if (found < 0) throw new PythonError('ValueError', `The option "${option}" is one of: ${names.join(', ')}.`);
  return found;
}

type Form = Pick<ExportRequest, 'format' | 'options'>;
const VTK_XML: Form = {};

/** With no option, VisIt writes legacy VTK and Farglass's first release wrote XML. Scripts for either find their file. */
function vtkForms(session: Session, options: Attributes, filename: string): Form[] {
  const asked = options.FileFormat ?? options['Binary format'];
  if (asked === undefined && !/\.(vt[mrsu]|visit)$/i.test(filename)) return [{ format: 'VTK' }, VTK_XML];
  const choice = chosen('FileFormat', asked ?? 'XML Binary', VTK_FORMATS);
  if (choice === 2) session.sayOnce("Farglass writes VTK's XML with binary data.");
  return [choice < 2 ? { format: 'VTK', options: { binary: choice === 1 } } : VTK_XML];
}

function formsOf(session: Session, format: ExportFormat, options: Attributes, filename: string): Form[] {
  for (const [name, value] of Object.entries(options)) {
    const isKnown = Object.hasOwn(OPTIONS[format], name) || (format === 'VTK' && name === 'Binary format');
    if (!isKnown && value && value !== 'None') session.sayOnce(`The ${format} option "${name}" has no effect.`);
  }
  if (format === 'VTK') return vtkForms(session, options, filename);
  const { CommentStyle: style = 0, 'Binary format': binary, 'Export coordinates?': coordinates = 1 } = options;
  const comment = '#%'[chosen('CommentStyle', style, ['Ultra', 'Matlab'])];
  return [{ format, options: { binary: Boolean(binary), coordinates: Boolean(coordinates), comment } }];
}

/** VisIt's list of variables to export offers `levels` and `patches` too, which have no values. */
function withoutSubsets(session: Session, source: Source, names: string[]): string[] {
  const known = new Resolver(source.info, session.scene.expressions).names;
  const subsets = names.filter((name) => !known.includes(name) && subsetMesh(source, name) !== name);
  if (subsets.length > 0) session.sayOnce(`The export leaves out ${subsets.join(' and ')}.`);
  return names.filter((name) => !subsets.includes(name));
}

export const EXPORT_FUNCTIONS: ScriptFunctions = {
  ExportDatabase: action(
    "Writes the active plot's mesh, after its operators, on the engine's host.",
    { attributes: objectOf(ExportDB), options: optional(dictionary, {}) },
    async (session, { attributes, options }) => {
      const settings = attributesOf(session, attributes) as AttributesOf<typeof ExportDB.fields>;
      const { dirname, filename, allTimes, timeStateFormat } = settings;
      const forms = formsOf(session, formatNamed(settings.db_type || settings.db_type_fullname), options, filename);
      const plot = queriedPlot(session);
      const { host, pipeline } = requestOf(session, plot);
      const base =
        host === LOCAL_HOST
          ? resolve(session.directory, dirname, filename)
          : posix.join(posix.isAbsolute(filename) ? '' : dirname, filename);
      const source = sourceOf(session.scene, plot.sourceId);
      const { info } = source;
      const variables = withoutSubsets(session, source, settings.variables);
      for (const state of allTimes ? Array(info.timeSteps).keys() : [pipeline.state]) {
        const path = allTimes ? base + printf(timeStateFormat, state) : base;
        const written: string[] = [];
        for (const form of forms) {
          const request = { pipeline: { ...pipeline, ...stepOf(info, state) }, path, variables, ...form };
          const { files } = await session.backing.engine(host).call('export', request, { signal: session.signal });
          written.push(files[0]);
        }
        session.say(`Exported ${written.join(' and ')}.`);
      }
    },
  ),
  GetExportOptions: getter(
    'The options of an export type, to change and pass to ExportDatabase.',
    { exportType: text },
    'dict[str, Any]',
    (_session, { exportType }) => OPTIONS[formatNamed(exportType)],
  ),
};
