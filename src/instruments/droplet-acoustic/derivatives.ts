import { defineTask } from '../../compute/task';
import { addScaled, dot } from '../../math/vectors';
import { rectangle } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';
import type { Range } from '../../model/range';
import type { VolumeHeader } from '../../model/volume';
import { type DropletSetup, indicesOfNode, lineOf, unit } from './droplet';
import { type DropletParameters, outputTitles } from './parameters';
import type { Series } from './ringing';

/** ∫ exp(1 / (x² − 1)) dx from −1 to 1. */
const bumpIntegral = 0.4439938;

/** The second derivative on unit steps, as 4H + 1 taps: the mollified first derivative (3.12), twice. */
export function curvatureTaps({
  halfWidth,
  normalise,
}: Pick<DropletParameters, 'halfWidth' | 'normalise'>): Float64Array {
  const offsets = Float64Array.from({ length: 2 * halfWidth + 1 }, (_, tap) => tap - halfWidth);
  const slope = offsets.map((offset) => {
    const x = offset / (halfWidth + 1);
    return ((2 * x) / (1 - x * x) ** 2) * Math.exp(1 / (x * x - 1));
  });
  const gain = normalise ? dot(slope, offsets) : bumpIntegral * (halfWidth + 1) ** 2;
  const taps = new Float64Array(4 * halfWidth + 1);
  for (const [tap, weight] of slope.entries()) addScaled(taps.subarray(tap), weight / gain ** 2, slope, slope.length);
  return taps;
}

/** Whether the Laplacian's taps fit round a node. */
export const hasSourceData = (grid: Grid, node: number, halfWidth: number): boolean =>
  indicesOfNode(grid, node).every((index, axis) => index >= 2 * halfWidth && index < grid.size[axis] - 2 * halfWidth);

export const frameTime = ({ sourceDuration }: DropletSetup, frames: number, frame: number): number =>
  ((frame + 0.5) * sourceDuration) / frames;

export function dropletHeader(
  setup: DropletSetup,
  grid: Grid,
  { output, frames, halfWidth }: DropletParameters,
): VolumeHeader {
  const inset = (index: (size: number) => number) =>
    [positionAt(grid, 0, index(grid.size[0])), positionAt(grid, 1, index(grid.size[1]))] as const;
  const withData = rectangle(
    inset(() => 2 * halfWidth - 0.5),
    inset((size) => size - 2 * halfWidth - 0.5),
  );
  return {
    grid,
    frames,
    lengthUnit: unit,
    quantity: outputTitles[output],
    valueUnit: '',
    colourMap: 'Blue to red',
    time: {
      first: frameTime(setup, frames, 0),
      step: setup.sourceDuration / frames,
      unit,
      opening: Math.floor(frames / 2),
    },
    ...(output === 'source' && { exactRegion: withData }),
  };
}

export interface Drawing {
  readonly setup: DropletSetup;
  readonly grid: Grid;
  readonly series: Series;
  /** With `modes` settled. */
  readonly parameters: DropletParameters;
  readonly nodes: Range;
  readonly times: readonly number[];
}

/** The output's own series at a node, as [mode][re, im]; nothing where it has no data. */
function outputSeries({ setup, grid, series, parameters }: Drawing): (node: number) => Float64Array | undefined {
  const { output, modes, halfWidth } = parameters;
  const fieldAt = (node: number) =>
    series.coefficients.subarray(2 * series.lines * node, 2 * (series.lines * node + modes));
  const taps = curvatureTaps(parameters);
  const timeStep = Math.min(...grid.spacing) / setup.soundSpeed;
  const inTime = Float64Array.from({ length: 2 * modes }, (_, part) => {
    const turn = lineOf(setup, part >> 1) * timeStep;
    const gain =
      taps.reduce((sum, tap, index) => sum + tap * Math.cos(turn * (index - 2 * halfWidth)), 0) / timeStep ** 2;
    return { field: 1, acceleration: gain, source: gain / setup.soundSpeed ** 2 }[output];
  });
  const strides = [1, grid.size[0], grid.size[0] * grid.size[1]];
  return (node) => {
    const field = fieldAt(node);
    const result = inTime.map((gain, part) => gain * field[part]);
    if (output !== 'source') return result;
    if (!hasSourceData(grid, node, halfWidth)) return undefined;
    for (const [axis, stride] of strides.entries())
      for (const [index, tap] of taps.entries())
        addScaled(result, -tap / grid.spacing[axis] ** 2, fieldAt(node + (index - 2 * halfWidth) * stride));
    return result;
  };
}

/** V, Vₜₜ or J = Vₜₜ/c₀² − ΔV, as [time][node]. It is NaN where there are no data. */
export const drawOutput = defineTask('droplet-acoustic.draw', (input: Drawing, context) => {
  const { setup, nodes, times, parameters } = input;
  const seriesAt = outputSeries(input);
  const waves = times.map((time) =>
    Float64Array.from({ length: 2 * parameters.modes }, (_, part) =>
      Math.cos(lineOf(setup, part >> 1) * time + ((part % 2) * Math.PI) / 2),
    ),
  );
  const count = nodes.end - nodes.first;
  const values = new Float32Array(times.length * count);
  for (let index = 0; index < count; index++) {
    context.throwIfCancelled();
    context.reportProgress(index / count);
    const series = seriesAt(nodes.first + index);
    for (const [time, wave] of waves.entries()) values[time * count + index] = series ? dot(series, wave) : Number.NaN;
  }
  return values;
});
