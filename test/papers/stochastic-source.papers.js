// Lü and Wang, section 4: 33 × 49 nodes, 65 steps, 8 shots and 10 % noise.
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const machine = { columns: 33, rows: 49, steps: 65 };
const open = { margin: 32 };
const sines = {
  root: 0,
  exponential: 1,
  cap: 10,
  noiseCoupling: [
    [1, 2, 0, 0],
    [1, 0, 2, 0],
    [1, 0, 0, 2],
  ],
};
const scanOf = (example, controls) =>
  simulateScan('stochastic-wave', { ...machine, object: `example-${example}`, ...controls });
const error = async (scan, settings) =>
  percentError(await reconstructScan(scan, { paths: 0, ...settings }), await truthOf(scan));

const rows = [];
for (const [example, controls, paper, kappa] of [
  [1, {}, 2.1, 1e-3],
  [2, sines, 6, 1e-4],
  [3, open, 17.9, 0.03],
  [4, open, 20.7, 0.03],
]) {
  rows.push([
    `4.${example}, data from the method’s grid`,
    paper,
    await error(scanOf(example, { ...controls, refine: 1 })),
  ]);
  rows.push([
    `4.${example}, from a finer grid, \`kappa=${kappa}\``,
    undefined,
    await error(scanOf(example, controls), { kappa }),
  ]);
}
printComparison('Relative L2 error in %', rows);

const bump = scanOf(1, { refine: 1 });
const series = [];
for (const paths of [1, 2, 8]) series.push([`\`paths=${paths}\``, 'a plot', await error(bump, { paths })]);
for (const iterations of [1, 2, 3])
  series.push([`\`iterations=${iterations}\``, 'a plot', await error(bump, { iterations })]);
series.push(['Adam, 5 × 1200 steps', 'converges', await error(bump, { optimizer: 'adam', steps: 1200 })]);
series.push(['CG, 5 × 30 steps', 'fails', await error(bump, { steps: 30 })]);
printComparison('Error in % on example 4.1', series);
