import { writeFileSync } from 'node:fs';
import { packagePath } from '../electron/paths.ts';
import { referencePage } from '../shared/definitions/reference-page.ts';

writeFileSync(packagePath('docs/reference.md'), referencePage());
