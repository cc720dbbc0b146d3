// Bundles the library's declarations, which takes much longer than all the rest of the build.
import { mkdirSync, writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { BUNDLES } from './bundles.mjs';

const entry = { filePath: BUNDLES.library.entry, output: { noBanner: true, exportReferencedTypes: false } };
const [declarations] = generateDtsBundle([entry], { preferredConfigPath: 'tools/tsconfig.types.json' });
mkdirSync('dist', { recursive: true });
writeFileSync('dist/library.d.ts', declarations);
