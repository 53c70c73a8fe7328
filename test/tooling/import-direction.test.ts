import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { projectRoot } from '../../scripts/launcher/project.js';

/** Runs the project's import check on a made-up src/ folder. */
function checkImports(files) {
  const root = mkdtempSync(join(tmpdir(), 'hookwell-imports-'));
  try {
    for (const name of ['node_modules', 'package.json', '.dependency-cruiser.js']) {
      symlinkSync(join(projectRoot, name), join(root, name));
    }
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, 'src', name)), { recursive: true });
      writeFileSync(join(root, 'src', name), text);
    }
    return spawnSync('npm', ['run', '--silent', 'check:imports'], { cwd: root, encoding: 'utf8' });
  } finally {
    rmSync(root, { recursive: true });
  }
}

const wellLayered = {
  'cli/main.ts': `import '../app.js'; import '../settings/read.js';`,
  'app.ts': `import './api/server.js';`,
  'settings/read.ts': `import '../model/event.js';`,
  'api/server.ts': `import '@apollo/server'; import '../delivery/send.js';`,
  'delivery/send.ts': `import '../outbound/call.js'; import '../store/save.js'; import '../queue/push.js';`,
  'outbound/call.ts': `import '../profiles/standard.js';`,
  'profiles/standard.ts': `import '../model/event.js';`,
  'store/save.ts': `import 'typeorm';`,
  'queue/push.ts': `import 'amqplib';`,
  'model/event.ts': `import 'node:crypto';`,
};

test('imports that point down pass', () => {
  const { status, stdout } = checkImports(wellLayered);
  expect(stdout).toContain('no dependency violations');
  expect(status).toBe(0);
});

test('each kind of violation is reported and fails the check', () => {
  const violations = [
    ['model-imports', 'model/up.ts', `import '../store/save.js';`],
    ['store-imports', 'store/type.ts', `import type { Send } from '../delivery/send.js';`],
    ['recovery-imports', 'recovery/sideways.ts', `import '../delivery/send.js';`],
    ['profiles-imports', 'profiles/up.ts', `import '../outbound/call.js';`],
    ['api-imports', 'api/wiring.ts', `import '../settings/read.js';`],
    ['receiver-imports', 'receiver/verify.ts', `import '../model/event.js';`],
    ['console-imports', 'console/page.ts', `import '../api/server.js';`],
    ['typeorm-stays-in-store', 'delivery/orm.ts', `import 'typeorm';`],
    ['amqplib-stays-in-queue', 'delivery/amqp.ts', `import type { Channel } from 'amqplib';`],
    ['graphql-stays-in-api', 'access/resolver.ts', `import 'type-graphql';`],
    ['graphql-stays-in-api', 'access/error.ts', `import 'graphql';`],
    ['every-part-has-a-layer', 'misc/stray.ts', `import '../model/event.js';`],
    ['no-unresolved-imports', 'model/typo.ts', `import './missing.js';`],
    ['no-cycles', 'model/a.ts', `import './b.js';`],
  ];
  const { status, stdout } = checkImports({
    ...wellLayered,
    ...Object.fromEntries(violations.map(([, name, text]) => [name, text])),
    'model/b.ts': `import './a.js';`,
  });
  for (const [rule, name] of violations) expect(stdout).toContain(`${rule}: src/${name}`);
  expect(status).not.toBe(0);
});
