import { Argument, Command, InvalidArgumentError, Option } from 'commander';

const MODES = ['production', 'embedded'];
const MAX_RUNS = 20;
const MIN_SCALE = 0.001;

/** The first of `modes` is held against the targets, and is the only one in the long scenarios. */
export function readOptions(scenarioNames) {
  const command = new Command('npm run bench --')
    .description('Measures Hookwell. docs/performance.md describes the scenarios.')
    .addArgument(new Argument('[scenarios...]', 'all, if none is named').choices(scenarioNames))
    .option('--runs <count>', 'how many runs a median is taken from', parseRuns, 3)
    .option('--scale <share>', 'shrinks every size, for a quick try', parseScale, 1)
    .addOption(new Option('--mode <mode>', 'measures this mode alone, in every scenario').choices(MODES))
    .option('--no-baseline', 'leaves out BullMQ and the bare POSTs')
    .option('--profile', "writes each sender's CPU profile to bench/profiles/")
    .parse();
  const { mode, ...options } = command.opts();
  return {
    ...options,
    modes: mode ? [mode] : MODES,
    scenarios: scenarioNames.filter((name) => command.args.length === 0 || command.args.includes(name)),
  };
}

function parseRuns(text) {
  const runs = Number(text);
  if (Number.isInteger(runs) && runs >= 1 && runs <= MAX_RUNS) return runs;
  throw new InvalidArgumentError(`Use a whole number from 1 to ${MAX_RUNS}.`);
}

/** No more than 1, because the largest backlog fills the failed store exactly. */
function parseScale(text) {
  const scale = Number(text);
  if (scale >= MIN_SCALE && scale <= 1) return scale;
  throw new InvalidArgumentError(`Use a number from ${MIN_SCALE} to 1.`);
}
