// The arrays of the solver, in one WebAssembly memory that all threads share.
import { createSharedMemory } from '../../../compute/kernel-module';
import { defineTask, sharedFloats } from '../../../compute/task';
import type { Matrix } from '../../../math/dense/matrix';
import { type Range, splitRange, wholeRange } from '../../../model/range';
import { photonChances, reachOf } from '../probes';

export interface PovmProblem {
  readonly means: Float64Array;
  /** P, as [probe][outcome]. */
  readonly frequencies: Matrix;
  readonly photons: number;
  readonly gamma: number;
  readonly activeThreshold: number;
  readonly preconditioner: 'rowSum' | 'hessian';
}

/** The parts depend on the size alone, so that the result does not depend on the threads. */
const unknownsPerPart = 2 ** 17;
const mostParts = 16;
const lineBytes = 64;

export function layoutOf({ means, frequencies, photons }: Pick<PovmProblem, 'means' | 'frequencies' | 'photons'>) {
  const outcomes = frequencies.columns;
  const rowLength = outcomes + (outcomes % 2);
  const [unknowns, imageLength] = [photons * rowLength, means.length * rowLength];
  const partCount = Math.min(mostParts, 2 ** Math.max(0, Math.floor(Math.log2(unknowns / unknownsPerPart))));
  const entries = Array.from(means, (mean) => reachOf(mean, photons)).reduce(
    (sum, { first, end }) => sum + end - first,
    0,
  );
  let bytes = lineBytes;
  const place = (length: number, bytesEach = 8) => {
    const address = bytes;
    bytes += Math.ceil((length * bytesEach) / lineBytes) * lineBytes;
    return address;
  };
  const addresses = {
    starts: place(photons + 1, 4),
    probes: place(entries, 4),
    weights: place(entries),
    diagonals: place(photons),
    pivots: place(photons, 4),
    masks: place(unknowns, 4),
    misfits: place(imageLength),
    image: place(imageLength),
    point: place(unknowns),
    direction: place(unknowns),
    residual: place(unknowns),
    step: place(unknowns),
  };
  const partOf = (range: Range) => ({ ...range, sums: place(imageLength), spare: place(2 * rowLength) });
  const parts = splitRange(wholeRange(photons), Math.ceil(photons / partCount)).map(partOf);
  return { photons, outcomes, rowLength, unknowns, imageLength, entries, addresses, parts, bytes };
}

export interface Workspace extends ReturnType<typeof layoutOf>, Pick<PovmProblem, 'gamma' | 'activeThreshold'> {
  readonly memory: WebAssembly.Memory;
}

export const doublesAt = ({ memory }: Workspace, address: number, length: number): Float64Array =>
  new Float64Array(memory.buffer, address, length);

/** One photon number's row of an array of unknowns. */
export const rowAt = (workspace: Workspace, address: number, photon: number): Float64Array =>
  doublesAt(workspace, address + photon * workspace.rowLength * Float64Array.BYTES_PER_ELEMENT, workspace.outcomes);

/** Fills in the tables, and starts with all outcomes equally likely. */
export const createWorkspace = defineTask('povm.create', (problem: PovmProblem): Workspace => {
  const layout = layoutOf(problem);
  const { gamma, activeThreshold } = problem;
  const workspace = { ...layout, gamma, activeThreshold, memory: createSharedMemory(layout.bytes) };
  tabulateProbes(workspace, problem);
  for (let photon = 0; photon < layout.photons; photon++)
    rowAt(workspace, layout.addresses.point, photon).fill(1 / layout.outcomes);
  return workspace;
});

const leastDiagonal = 1e-12;

function tabulateProbes(workspace: Workspace, { means, gamma, preconditioner }: PovmProblem): void {
  const { memory, addresses, photons, entries } = workspace;
  const starts = new Int32Array(memory.buffer, addresses.starts, photons + 1);
  const probes = new Int32Array(memory.buffer, addresses.probes, entries);
  const [weights, diagonals] = [
    doublesAt(workspace, addresses.weights, entries),
    doublesAt(workspace, addresses.diagonals, photons),
  ];
  const pulses = Array.from(means, (mean) => photonChances(mean, photons));
  for (const { first, end } of pulses) for (let photon = first; photon < end; photon++) starts[photon + 1]++;
  for (let photon = 0; photon < photons; photon++) starts[photon + 1] += starts[photon];
  const next = starts.slice();
  for (const [probe, { first, chances }] of pulses.entries()) {
    for (const [index, chance] of chances.entries()) {
      const entry = next[first + index]++;
      probes[entry] = probe;
      weights[entry] = chance;
      diagonals[first + index] += preconditioner === 'rowSum' ? chance : chance * chance;
    }
  }
  const neighboursOf = (photon: number) => (photon === 0 || photon === photons - 1 ? 1 : 2);
  diagonals.set(diagonals.map((sum, photon) => Math.max(2 * (sum + gamma * neighboursOf(photon)), leastDiagonal)));
}

/** Equation (16): each row from `from` on becomes the mean of those within a share of its photon number. */
export const smoothRows = defineTask('povm.smooth', (input: { workspace: Workspace; share: number; from: number }) => {
  const { workspace, share, from } = input;
  const { photons, outcomes, rowLength, unknowns, addresses } = workspace;
  const [point, totals] = [addresses.point, addresses.residual].map((address) =>
    doublesAt(workspace, address, unknowns),
  );
  for (let at = 0; at < unknowns; at++) totals[at] = point[at] + (at < rowLength ? 0 : totals[at - rowLength]);
  for (let photon = from; photon < photons; photon++) {
    const reach = Math.min(Math.floor(share * photon), photon, photons - 1 - photon);
    const [last, before] = [(photon + reach) * rowLength, (photon - reach - 1) * rowLength];
    const row = rowAt(workspace, addresses.point, photon);
    for (let n = 0; n < outcomes; n++) row[n] = Math.max(0, totals[last + n] - (before < 0 ? 0 : totals[before + n]));
    const sum = row.reduce((total, value) => total + value);
    for (let n = 0; n < outcomes; n++) row[n] /= sum;
  }
});

/** The point as [outcome][photon], with each of its columns at the outcome that `places` names, and zeros at the others. */
export const readPoint = defineTask(
  'povm.read',
  (input: { workspace: Workspace; places: readonly number[]; outcomes: number }) => {
    const { workspace, places, outcomes } = input;
    const { photons, rowLength, unknowns, addresses } = workspace;
    const point = doublesAt(workspace, addresses.point, unknowns);
    const values = sharedFloats(outcomes * photons);
    for (const [column, outcome] of places.entries())
      for (let photon = 0; photon < photons; photon++)
        values[outcome * photons + photon] = point[photon * rowLength + column];
    return values;
  },
);
