// Bundles GraphiQL, with its editor's workers and fonts, so that the gateway needs no CDN.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from './launcher/project.js';

const outdir = join(projectRoot, 'dist/playground');

const { outputFiles } = await build({
  absWorkingDir: projectRoot,
  entryPoints: {
    index: 'src/api/playground/browser/index.html',
    main: 'src/api/playground/browser/main.tsx',
    'editor.worker': 'monaco-editor/editor/editor.worker.js',
    'json.worker': 'monaco-editor/languages/features/json/json.worker.js',
    'graphql.worker': 'monaco-graphql/esm/graphql.worker.js',
  },
  outdir,
  write: false,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  loader: { '.html': 'copy', '.graphql': 'text', '.ttf': 'file' },
  logLevel: 'warning',
});

// Lazy chunks each get a copy of the editor's styles. Nothing loads those: main.css has them all.
const isUnused = (path) => path.endsWith('.css') && basename(path) !== 'main.css';

// Chunks are named by their content, so old ones would pile up.
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
for (const { path, contents } of outputFiles) {
  if (!isUnused(path)) writeFileSync(path, contents);
}
