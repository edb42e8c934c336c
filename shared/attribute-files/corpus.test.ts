import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpusFolder, SYSTEM_PYTHON } from '../../e2e/support/needs.ts';
import { definitionOfType, readAttributeFile, writeAttributeFile } from './attribute-file.ts';
import { readColorTableFile, writeColorTableFile } from './color-table-file.ts';

const folder = corpusFolder('attributes');

const DAMAGED =
  /(docs_xmls\/(bhbhdisk\.ct|iso_shorted\.xml|volume\.xml)|bhbh_vol_shorted\.xml|Vec_spin_MassiveDisk_superzoomin\.xml)$/;

/** The numbers among a file's top-level fields, as Python's XML parser reads them. */
const NUMBERS_BY_PYTHON = `
import json, sys, xml.etree.ElementTree as ET
def numbers(path):
    fields = reversed(ET.fromstring(open(path).read().strip()).findall('Field'))
    return {f.get('name'): [float(w) for w in f.text.split()] for f in fields
            if f.text and not f.get('type').startswith(('string', 'bool'))}
print(json.dumps({path: numbers(path) for path in sys.argv[1:]}))`;

describe.runIf(folder)('files that VisIt users saved', () => {
  const all = (folder ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
    .filter((name) => /\.(xml|ct)$/.test(name))
    .map((name) => join(folder!, name));
  const complete = all.filter((path) => !DAMAGED.test(path));
  const typeOf = (path) => /<Object name="(\w+)"/.exec(readFileSync(path, 'utf8'))![1];

  test('every complete file of a type that we define loads with its numbers, and survives saving', () => {
    const paths = complete.filter((path) => definitionOfType(typeOf(path)));
    expect(paths.length).toBeGreaterThan(115);
    const python = spawnSync(SYSTEM_PYTHON, ['-c', NUMBERS_BY_PYTHON, ...paths], { encoding: 'utf8' });
    expect(python.stderr).toBe('');
    const expected = JSON.parse(python.stdout);
    for (const path of paths) {
      const { definition, attributes, ignored } = readAttributeFile(readFileSync(path), path);
      expect
        .soft(
          ignored.filter(({ reason }) => reason.includes('must be')),
          path,
        )
        .toEqual([]);
      for (const [name, numbers] of Object.entries(expected[path])) {
        const field = definition.fields[name];
        const clamped = ignored.some((item) => item.name === name && item.reason.includes('out of range'));
        if (field && field.kind !== 'enum' && !clamped)
          expect.soft([attributes[name]].flat(), `${path} ${name}`).toEqual(numbers);
      }
      expect(readAttributeFile(writeAttributeFile(definition, attributes), path).attributes).toEqual(attributes);
    }
  });

  test('every complete colour table loads and survives saving', () => {
    const paths = complete.filter((path) => path.endsWith('.ct'));
    expect(paths).toHaveLength(23);
    for (const path of paths) {
      const { name, table } = readColorTableFile(readFileSync(path), path);
      expect(name).toBe(basename(path, '.ct'));
      const colors = [...readFileSync(path, 'utf8').matchAll(/name="colors"[^>]*>([^<]*)/g)];
      expect(table.controlPoints.map((point) => point.colors.join(' '))).toEqual(
        colors.map((match) => match[1].trim()),
      );
      expect(readColorTableFile(writeColorTableFile(table), path).table).toEqual(table);
    }
  });

  test('damaged files and excerpts are refused with the line', () => {
    const paths = all.filter((path) => DAMAGED.test(path));
    expect(paths).toHaveLength(5);
    for (const path of paths) {
      expect(() => readAttributeFile(readFileSync(path), 'file')).toThrow(/^file, line \d+: .*(incomplete|damaged)/);
    }
  });
});
