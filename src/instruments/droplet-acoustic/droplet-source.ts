import type { Work } from '../../compute/resources';
import { clamp } from '../../math/scalar';
import { InputError } from '../../model/errors';
import { type Grid, positionAt, voxelCount } from '../../model/grid';
import { wholeRange } from '../../model/range';
import type { Method } from '../instrument';
import { type Analysis, type CurvesView, type Focus, type ImageView, mapOn } from '../raw-data';
import { solvedPlan } from '../shared/solved-plan';
import { type Drawing, drawOutput, dropletHeader, frameTime } from './derivatives';
import { type DropletSetup, fadingOf, placeOfNode, timingWarnings, unit } from './droplet';
import { type DropletParameters, dropletParameters, outputs, outputTitles } from './parameters';
import { findSeries, modesToKeep, readRinging, seriesOf } from './ringing';

export const dropletSource: Method<DropletSetup, DropletParameters> = {
  id: 'droplet-source',
  title: 'Source from ringing',
  summary: 'Reads the field at each node from the droplet’s lines, and differentiates it (Hou, Sini and Wang 2026).',
  parameters: dropletParameters,
  tasks: [findSeries, drawOutput],
  async plan(problem, work) {
    const { setup } = problem;
    const ringing = await readRinging(problem, work);
    const { grid } = ringing;
    checkSize(grid, problem.parameters, work);
    const series = await seriesOf(problem, ringing, work);
    const parameters = { ...problem.parameters, modes: modesToKeep(series, problem.parameters.modes) };
    const { frames, halfWidth, output, modes } = parameters;
    const times = Array.from({ length: frames }, (_, frame) => frameTime(setup, frames, frame));
    const drawing = { setup, grid, series, parameters, times, nodes: wholeRange(voxelCount(grid)) };
    const noData =
      output === 'source' ? [`The outer ${2 * halfWidth} nodes of each face have no data, and are 0.`] : [];
    return solvedPlan(problem, work, {
      id: 'droplet-source',
      header: dropletHeader(setup, grid, parameters),
      found: { modes },
      warnings: [...ringing.warnings, ...timingWarnings(setup, grid), ...noData],
      solve: async (options) => ({
        values: (await work.pool.run(drawOutput, drawing, options)).map((value) => value || 0),
      }),
      analyse: (_, focus, asked) => analyse(drawing, focus, asked),
    });
  },
};

function checkSize(grid: Grid, { output, halfWidth, frames }: DropletParameters, { memoryBytes }: Work): void {
  if (output === 'source' && Math.min(...grid.size) <= 4 * halfWidth)
    throw new InputError(
      `The source needs more than ${4 * halfWidth} nodes along each axis, and the raster has ${grid.size.join(' × ')}. ` +
        'Lower halfWidth, or take output=field.',
    );
  const bytes = 8 * frames * voxelCount(grid);
  if (bytes > memoryBytes)
    throw new InputError(`The frames need ${Math.ceil(bytes / 2 ** 20)} MB. Lower frames, or allow more memory.`);
}

const curveSamples = 101;

/** All three outputs: in the slice and frame that are shown, and over time at the picked node. */
async function analyse(drawing: Drawing, focus: Focus, work: Work): Promise<Analysis> {
  const { setup, grid, parameters, times } = drawing;
  const [columns, rows, slices] = grid.size;
  const [column, row] = (focus.point ?? grid.centre).map((place, axis) =>
    clamp(Math.round((place - positionAt(grid, axis, 0)) / grid.spacing[axis]), 0, grid.size[axis] - 1),
  );
  const first = clamp(focus.slice, 0, slices - 1) * columns * rows;
  const node = first + row * columns + column;
  const [x, y, z] = placeOfNode(grid, node);
  const time = times[clamp(focus.frame, 0, times.length - 1)];
  const timeAxis = { title: 't', unit, first: 0, step: setup.sourceDuration / (curveSamples - 1), count: curveSamples };
  const draw = (part: Pick<Drawing, 'nodes' | 'times'>) =>
    work.pool.map(
      drawOutput,
      outputs.map((output) => ({ ...drawing, ...part, parameters: { ...parameters, output } })),
      work,
    );
  const maps = await draw({ nodes: { first, end: first + columns * rows }, times: [time] });
  const curves = await draw({
    nodes: { first: node, end: node + 1 },
    times: Array.from({ length: curveSamples }, (_, sample) => sample * timeAxis.step),
  });
  const views = outputs.flatMap((output, index): [ImageView, CurvesView] => {
    const title = outputTitles[output];
    const hint = maps[index].some(Number.isFinite) ? 'Click for a node’s curve' : 'No data in this slice';
    return [
      {
        ...mapOn(grid, unit),
        title,
        hint,
        unit: '',
        colourMap: 'Blue to red',
        picksPoint: true,
        values: maps[index],
        overlays: [{ kind: 'dots', points: [[x, y]], tone: 'white' }],
      },
      {
        kind: 'curves',
        title: `${title} over time`,
        unit: '',
        x: timeAxis,
        marks: [time],
        series: [{ label: title, values: curves[index] }],
      },
    ];
  });
  const figures = [
    { title: 'Slice at z', value: z, unit },
    { title: 'Fading γ(T̃ + P)', value: fadingOf(setup), unit: '' },
  ];
  return { figures, views };
}
