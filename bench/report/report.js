import { availableParallelism, cpus, totalmem } from 'node:os';
import { median } from '../statistics.js';
import { megabytes, tenths, under, whole } from './measures.js';

const SIDES = { production: 'Hookwell', embedded: 'Embedded', baseline: 'Baseline', bare: 'Bare POSTs' };
const ROLES = ['gateway', 'database', 'broker', 'receiver', 'load'];
const PEAK_MEMORY = { scenario: 'memory', name: 'peak of any run', format: megabytes, target: under(400) };

/** Collects figures. One that is recorded several times is shown as its median. */
export class Report {
  failures = [];
  #rows = new Map();
  #usage = new Map();
  #peaks = {};
  #arrivals = 0;

  record(measure, side, value) {
    if (!Number.isFinite(value)) return;
    const key = `${measure.scenario}: ${measure.name}`;
    if (!this.#rows.has(key)) this.#rows.set(key, { measure, values: {} });
    (this.#rows.get(key).values[side] ??= []).push(value);
    console.error(`${key}, ${side}: ${measure.format(value)}`);
  }

  /** NaN if there is none, so that what is derived from it is not recorded. */
  figure({ scenario, name }, side) {
    return median(this.#rows.get(`${scenario}: ${name}`)?.values[side] ?? []);
  }

  recordUsage(phase, side, usage) {
    const key = `${phase}, ${side}`;
    if (!this.#usage.has(key)) this.#usage.set(key, { phase, side, runs: [] });
    this.#usage.get(key).runs.push(usage);
    const used = ROLES.filter((role) => Number.isFinite(usage[role]));
    const cpu = used.map((role) => `${role} ${tenths(usage[role])}`).join(', ');
    console.error(`${key}: took ${tenths(usage.seconds)} s${cpu && `; CPU seconds: ${cpu}`}`);
  }

  recordPeakMemory(side, peak) {
    if (peak) this.#peaks[side] = Math.max(this.#peaks[side] ?? 0, peak);
  }

  recordArrivals(count) {
    this.#arrivals += count;
  }

  fail(where, error) {
    this.failures.push(`${where}: ${error.message}`);
    console.error(`FAILED ${this.failures.at(-1)}`);
  }

  toMarkdown({ runs, scale, profile, modes }) {
    const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), ${whole(totalmem() / 2 ** 30)} GiB`;
    const settings = `--runs ${runs} --scale ${scale}${profile ? ' --profile' : ''}`;
    const verdict =
      this.failures.length === 0
        ? `${whole(this.#arrivals)} deliveries arrived. None was lost or came twice.`
        : ['Failed:\n', ...this.failures.map((failure) => `- ${failure}`)].join('\n');
    const header = `${machine}, Node ${process.versions.node}, \`${settings}\``;
    return [header, this.#resultTable(modes[0]), this.#usageTable(), verdict].join('\n\n');
  }

  #resultTable(judgedSide) {
    const peaks = Object.fromEntries(Object.entries(this.#peaks).map(([side, peak]) => [side, [peak]]));
    const rows = [...this.#rows.values(), { measure: PEAK_MEMORY, values: peaks }];
    const others = Object.keys(SIDES).filter(
      (side) => side !== judgedSide && rows.some((row) => row.values[side]),
    );
    return table(
      ['Scenario', 'Measure', SIDES[judgedSide], 'Target', 'Met', ...others.map((side) => SIDES[side])],
      rows.map(({ measure: { scenario, name, format, target }, values }) => {
        const cell = (side) => (values[side] ? format(median(values[side])) : '');
        const goal = target ? `${target.sign} ${format(target.bound)}` : '';
        const met = target && values[judgedSide] && (target.isMet(median(values[judgedSide])) ? 'yes' : 'no');
        return [scenario, name, cell(judgedSide), goal, met ?? '', ...others.map(cell)];
      }),
    );
  }

  #usageTable() {
    return table(
      ['Phase', 'Sender', 'Seconds', ...ROLES.map((role) => `CPU s, ${role}`), 'Peak MB'],
      [...this.#usage.values()].map(({ phase, side, runs }) => {
        const shown = (value, format) => (Number.isFinite(value) ? format(value) : '');
        const medians = ['seconds', ...ROLES].map((field) => median(runs.map((run) => run[field])));
        const peak = Math.max(...runs.map((run) => run.megabytes));
        return [phase, SIDES[side], ...medians.map((value) => shown(value, tenths)), shown(peak, whole)];
      }),
    );
  }
}

function table(header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
