// `npm start`: installs and builds what is missing, then becomes `hookwell dev`.
import { installMissingPackages } from './launcher/project.js';
import { buildIfStale } from './package/build-stamp.js';

try {
  await installMissingPackages();
  await buildIfStale();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}

process.argv.splice(2, 0, 'dev');
await import('../dist/cli/main.js');
