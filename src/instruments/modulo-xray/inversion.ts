import { defineTask, type TaskContext } from '../../compute/task';
import { chirpTransform, convolveEven, turnPair } from '../../math/convolution';
import { toComplex } from '../../math/fft';
import { WaveSum } from '../../math/gridding';
import { type Grid, positionAt } from '../../model/grid';
import { backprojectProfiles, profilesOf } from '../shared/profile-backprojection';
import { differencesOf } from './jumps';
import type { SharedParameters } from './parameters';
import { columnPosition, coveredRadius, type ModuloSetup } from './setup';
import { unfoldedRow, type View } from './unfold';

export interface Inversion {
  readonly views: readonly View[];
  readonly setup: ModuloSetup;
  readonly grid: Grid;
  readonly window: SharedParameters['window'];
  readonly padding?: number;
}

/** Of the frequency as a share of the bandwidth. */
const windows = { cosine: (share: number) => Math.cos((Math.PI * share) / 2), ramp: () => 1 };

/** The paper's (8). The rows are filtered at half the spacing of their samples, and are linear in between. */
export const invertByFiltering = defineTask('modulo-xray.fbp', (input: Inversion, context) => {
  const { views, setup, grid } = input;
  const columns = views[0].folded.length;
  const spacing = setup.pixel[0] / 2;
  const kernel = rampKernel(input, 2 * columns - 1, spacing);
  const rows = views.map((view) => {
    context.throwIfCancelled();
    const row = unfoldedRow(view);
    const spread = kernel.map((_, index) => (index % 2 === 0 ? (row[index / 2] * spacing) / views.length : 0));
    return convolveEven(spread, kernel);
  });
  const normals = views.map(({ direction }) => [Math.cos(direction), Math.sin(direction), 0] as const);
  const profiles = profilesOf(rows, normals, columnPosition(setup, columns, 0), spacing);
  return withinDisc(backprojectProfiles({ ...profiles, grid }, context), input);
});

/** (1/π) ∫ σ W cos(σ t) dσ up to the bandwidth, by the midpoint rule. */
function rampKernel({ setup, window }: Inversion, count: number, spacing: number): Float64Array {
  const nodes = 2 * (count + 1);
  const step = setup.bandwidth / nodes;
  const ramp = Array.from({ length: nodes }, (_, node) => (node + 0.5) * step * windows[window]((node + 0.5) / nodes));
  const sums = chirpTransform(toComplex(ramp), step * spacing, count);
  return Float64Array.from({ length: count }, (_, lag) => {
    turnPair(sums, lag, (step * spacing * lag) / 2);
    return (sums[2 * lag] * step) / Math.PI;
  });
}

/** Algorithm 3 and (18): from the spectra of the differences to the image, with no return to the sinogram. */
export const invertByGridding = defineTask('modulo-xray.fourier', (input: Inversion, context: TaskContext) => {
  const { views, setup, grid, window, padding = 1 } = input;
  const columns = views[0].folded.length;
  const pitch = setup.pixel[0];
  const step = (2 * Math.PI) / (padding * (columns - 1) * pitch);
  const count = Math.floor(setup.bandwidth / step) + 1;
  const scale = (pitch * step ** 2) / (2 * Math.PI * views.length);
  const [originX, originY] = pixelPosition(grid, Math.floor(grid.size[0] / 2), Math.floor(grid.size[1] / 2));
  const sum = new WaveSum(grid.size[0], grid.size[1]);
  for (const [index, view] of views.entries()) {
    context.throwIfCancelled();
    context.reportProgress(index / views.length);
    const spectrum = rowSpectrum(view, step * pitch, count);
    const origin = originX * Math.cos(view.direction) + originY * Math.sin(view.direction);
    const inGrid = view.direction - turnOf(grid);
    const [perColumn, perRow] = [Math.cos(inGrid) * grid.spacing[0], Math.sin(inGrid) * grid.spacing[1]];
    for (let n = 0; n < count; n++) {
      const frequency = n * step;
      const weight = scale * (n === 0 ? 1 / 12 : n) * windows[window](frequency / setup.bandwidth);
      turnPair(spectrum, n, frequency * (origin - columnPosition(setup, columns, 0)));
      sum.add(weight * spectrum[2 * n], weight * spectrum[2 * n + 1], frequency * perColumn, frequency * perRow);
    }
  }
  return withinDisc(sum.finish(), input);
});

/** (14) and (16): the unfolded row's spectrum at multiples of `step` radians per sample, as (re, im) pairs. */
function rowSpectrum({ folded, jumps }: View, step: number, count: number): Float64Array {
  const last = jumps.length;
  const spectrum = chirpTransform(toComplex(differencesOf(folded).map((rise, k) => rise + jumps[k])), -step, count);
  spectrum[0] = jumps.reduce((sum, jump, k) => sum + folded[k] + (last - 1 - k) * jump, 0);
  for (let n = 1; n < count; n++) {
    const angle = n * step;
    // Dividing by exp(i angle) − 1 divides by 2 sin(angle / 2), and turns back by (angle + π) / 2.
    const chord = 2 * Math.sin(angle / 2);
    const ends = (wave: (phase: number) => number) => folded[0] * wave(angle) - folded[last] * wave(angle * (1 - last));
    spectrum[2 * n] = (spectrum[2 * n] + ends(Math.cos)) / chord;
    spectrum[2 * n + 1] = (spectrum[2 * n + 1] + ends(Math.sin)) / chord;
    turnPair(spectrum, n, -(angle + Math.PI) / 2);
  }
  return spectrum;
}

const turnOf = ({ rotation = 0 }: Grid) => (rotation * Math.PI) / 180;

function pixelPosition(grid: Grid, column: number, row: number): [number, number] {
  const x = positionAt(grid, 0, column) - grid.centre[0];
  const y = positionAt(grid, 1, row) - grid.centre[1];
  const cosine = Math.cos(turnOf(grid));
  const sine = Math.sin(turnOf(grid));
  return [grid.centre[0] + x * cosine - y * sine, grid.centre[1] + x * sine + y * cosine];
}

function withinDisc(image: Float32Array, { views, setup, grid }: Inversion): Float32Array {
  const radius = coveredRadius(setup, views[0].folded.length);
  return image.map((value, pixel) => {
    const [x, y] = pixelPosition(grid, pixel % grid.size[0], Math.floor(pixel / grid.size[0]));
    return x * x + y * y <= radius * radius ? value : 0;
  });
}
