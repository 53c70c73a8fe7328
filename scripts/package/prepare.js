// npm's `prepare`: runs after an installation in the checkout, before packing, and for a git dependency.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../launcher/project.js';
import { buildIfStale } from './build-stamp.js';

// `npm ci --omit=dev` has no compiler and needs none. A package without a build would be broken.
const isPacking = ['pack', 'publish'].includes(process.env.npm_command);
if (isPacking || existsSync(join(projectRoot, 'node_modules/typescript'))) await buildIfStale();
