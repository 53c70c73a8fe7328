// Imports point down: cli, api → features → profiles, outbound, queue, store → model.
const features = ['access', 'subscriptions', 'publishing', 'delivery', 'recovery', 'catalogue', 'promotions'];
const adapters = ['profiles', 'outbound', 'queue', 'store', 'telemetry'];
const belowFeatures = ['runtime', ...adapters, 'model'];

/** What each part of src/ may import besides itself. */
const mayImport = {
  cli: ['app', 'settings', 'api', 'receiver', ...features, ...belowFeatures],
  app: ['settings', 'api', ...features, ...belowFeatures],
  settings: belowFeatures,
  api: [...features, ...belowFeatures],
  ...Object.fromEntries(features.map((feature) => [feature, belowFeatures])),
  // A promotion creates an integration, its grants and its subscriptions.
  promotions: ['access', 'subscriptions', ...belowFeatures],
  runtime: [...adapters, 'model'],
  profiles: ['model'],
  outbound: ['profiles', 'model'],
  queue: ['telemetry', 'model'],
  telemetry: ['model'],
  store: ['model'],
  model: [],
  receiver: [],
  console: [],
};

/** Matches the named folders of src/, or single files such as src/app.ts. */
const parts = (names) => `^src/(${names.join('|')})(/|\\.ts$)`;

const layerRules = Object.entries(mayImport).map(([part, allowed]) => ({
  name: `${part}-imports`,
  comment: `src/${part} may import ${allowed.join(', ') || 'nothing else'} from src/.`,
  from: { path: parts([part]) },
  to: { path: '^src/', pathNot: parts([part, ...allowed]) },
}));

const confine = (name, packages, owners) => ({
  name: `${name}-stays-in-${owners[0]}`,
  from: { path: '^src/', pathNot: parts(owners) },
  to: { path: `(^|/)node_modules/(${packages.join('|')})/` },
});

const rules = [
  ...layerRules,
  confine('typeorm', ['typeorm', 'mysql2', 'better-sqlite3'], ['store']),
  confine('amqplib', ['amqplib'], ['queue']),
  // The console is a GraphQL client of its own.
  confine('graphql', ['@apollo', '[^/]*graphi?ql[^/]*'], ['api', 'console']),
  {
    name: 'every-part-has-a-layer',
    comment: 'Add the new part of src/ to `mayImport` in .dependency-cruiser.js.',
    from: { path: '^src/', pathNot: parts(Object.keys(mayImport)) },
    to: {},
  },
  { name: 'no-cycles', from: {}, to: { circular: true } },
  // An import that cannot be resolved would slip past every other rule.
  { name: 'no-unresolved-imports', from: {}, to: { couldNotResolve: true } },
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    // Type-only imports count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      // Some packages hold nothing but types.
      mainFields: ['main', 'types', 'typings'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
