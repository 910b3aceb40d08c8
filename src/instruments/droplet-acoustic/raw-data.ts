import { norm } from '../../math/vectors';
import { voxelCount } from '../../model/grid';
import type { RawData } from '../instrument';
import { type CurvesView, countingAxis, type ImageView, mapOn } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { type DropletSetup, fadingOf, indicesOfNode, placeOfNode, rootOf, unit, windowOf } from './droplet';
import { dropletParameters } from './parameters';
import { modesToKeep, type Ringing, readRinging, type Series, seriesOf } from './ringing';

export const ringingRawData: RawData<DropletSetup> = {
  async overview(problem, work) {
    const { setup, grid } = await readRinging(problem, work);
    const figures = [
      { title: 'Window', value: windowOf(setup), unit },
      { title: 'Fading γ(T̃ + P)', value: fadingOf(setup), unit: '' },
    ];
    return { frames: voxelCount(grid), frameTitle: 'Node', figures, views: [] };
  },
  async frame(problem, node, work) {
    const ringing = await readRinging(problem, work);
    const { setup, grid, samples } = ringing;
    checkFrameIndex(node, voxelCount(grid), 'node');
    const series = await seriesOf(problem, ringing, work);
    const trace: CurvesView = {
      kind: 'curves',
      title: 'Ringing',
      unit: '',
      marks: [setup.recordStart + windowOf(setup)],
      x: { title: 't', unit, first: setup.recordStart, step: setup.timeStep, count: samples },
      series: [{ label: 'Pressure', values: Float32Array.from(traceOf(ringing, node)), style: 'dotted-line' }],
    };
    const modes = modesToKeep(series, dropletParameters.parse(problem.parameters).modes);
    return [planeOf(ringing, node), trace, spectrumOf(series, setup, node, modes)];
  },
};

const traceOf = ({ traces, samples }: Ringing, node: number) => traces.subarray(node * samples, (node + 1) * samples);

/** The loudness over the node's plane of the raster. */
function planeOf(ringing: Ringing, node: number): ImageView {
  const { grid, samples } = ringing;
  const count = grid.size[0] * grid.size[1];
  const slice = indicesOfNode(grid, node)[2];
  const nodes = Array.from({ length: count }, (_, index) => slice * count + index);
  const pointOf = (at: number) => {
    const [x, y] = placeOfNode(grid, at);
    return [x, y] as const;
  };
  return {
    ...mapOn(grid, unit),
    title: 'RMS ringing',
    hint: `Plane ${slice + 1}. Click a node`,
    unit: '',
    colourMap: 'Inferno',
    values: Float32Array.from(nodes, (at) => norm(traceOf(ringing, at)) / Math.sqrt(samples)),
    overlays: [{ kind: 'dots', points: [pointOf(node)], tone: 'blue' }],
    targets: nodes.map((frame) => ({ frame, shape: [pointOf(frame)] })),
  };
}

function spectrumOf(
  { lines, coefficients, powers }: Series,
  { dropletRadius }: DropletSetup,
  node: number,
  modes: number,
): CurvesView {
  const own = powers.map((_, line) => {
    const at = 2 * (node * lines + line);
    return (2 * dropletRadius * Math.hypot(coefficients[at], coefficients[at + 1])) / rootOf(line);
  });
  return {
    kind: 'curves',
    title: 'Lines',
    hint: 'Click to move the cut',
    unit: '',
    logarithmic: 'y',
    marks: [modes + 0.5],
    x: countingAxis('Mode', lines),
    series: [
      { label: 'This node', values: own, style: 'dots' },
      { label: 'All nodes', values: powers.map(Math.sqrt) },
    ],
    actions: Array.from(powers, (_, line) => ({ settings: { modes: line + 1 } })),
  };
}
