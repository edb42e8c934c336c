import type { CarriesPlugins } from '../../shared/protocol/plugins.ts';
import { FORMATS } from '../readers/formats.ts';
import { pluginFormat } from './reader.ts';

let inUse: string[] = [];

/** Puts a request's readers before our own. Says whether they changed, which outdates whatever was read. */
export function adoptReaders({ plugins = [] }: CarriesPlugins): boolean {
  const readers = plugins.filter(({ description }) => description.kind === 'databases');
  if (readers.length === inUse.length && readers.every(({ source }, at) => source === inUse[at])) return false;
  FORMATS.splice(0, inUse.length, ...readers.map(pluginFormat));
  inUse = readers.map(({ source }) => source);
  return true;
}
