// Bundles the console into dist/console, so that the gateway needs no CDN.
import { join } from 'node:path';
import { build } from 'vite';
import './console/generate.js';
import { projectRoot } from './launcher/project.js';

await build({
  configFile: false,
  envDir: false,
  root: join(projectRoot, 'src/console'),
  base: '/console/',
  logLevel: 'warn',
  build: {
    outDir: join(projectRoot, 'dist/console'),
    emptyOutDir: true,
    // The first versions with CSS's light-dark().
    target: ['chrome123', 'firefox120', 'safari17.5'],
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
