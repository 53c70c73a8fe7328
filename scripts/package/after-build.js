import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../launcher/project.js';
import { stampBuild } from './build-stamp.js';

// npm does this on installation, but `npx hookwell` in a checkout runs the file as it was built.
chmodSync(join(projectRoot, 'dist/cli/main.js'), 0o755);
stampBuild();
