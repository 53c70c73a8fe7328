// Bundles the gateway and the CLI into dist/cli. Loading hundreds of small modules would add a quarter to the start.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from './launcher/project.js';

const outdir = join(projectRoot, 'dist/cli');

// Chunks are named by their content, so old ones would pile up.
rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: projectRoot,
  entryPoints: ['src/cli/main.ts'],
  outdir,
  bundle: true,
  // Each command loads only what it imports.
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  logLevel: 'warning',
});
