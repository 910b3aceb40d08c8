import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import { type BackprojectionSpace, type FilteredViews, poseLength } from '../backprojector';
import type { Gpu } from './gpu';
import { defineShader } from './shader';

const slicesPerThread = 4;

/** Each thread sums four voxels above one another. Neighbouring threads go on along z, and so read neighbouring lines. */
const backproject = defineShader({
  parameters: [
    ...(['width', 'height', 'depth', 'viewCount', 'columns', 'lines', 'firstLine', 'sliceLine'] as const),
    ...(['x', 'y', 'z', 'xPerColumn', 'yPerColumn', 'xPerRow', 'yPerRow', 'zPerSlice'] as const),
    ...(['radius', 'inverseSourceDistance', 'columnsPerLength', 'linesPerLength'] as const),
  ],
  reads: ['poses', 'views'],
  writes: 'sums',
  source: /* wgsl */ `
    fn fourAt(places: vec4<u32>) -> vec4<f32> {
      return vec4(views[places.x], views[places.y], views[places.z], views[places.w]);
    }

    fn between(places: vec4<u32>, share: f32) -> vec4<f32> {
      return mix(fourAt(places), fourAt(places + u32(given.lines)), share);
    }

    fn compute(index: u32) {
      let width = u32(given.width);
      let depth = u32(given.depth);
      let lines = u32(given.lines);
      let runs = (depth + 3u) / 4u;
      let inSlice = index / runs;
      let slices = min(vec4(4u * (index % runs)) + vec4(0u, 1u, 2u, 3u), vec4(depth - 1u));
      let point = vec2(given.x, given.y) + f32(inSlice % width) * vec2(given.xPerColumn, given.yPerColumn)
        + f32(inSlice / width) * vec2(given.xPerRow, given.yPerRow);
      if (dot(point, point) > given.radius * given.radius) { return; }
      let rises = (given.z + vec4<f32>(slices) * given.zPerSlice) * given.linesPerLength;
      let hasLinePerSlice = given.inverseSourceDistance == 0.0 || lines == 1u;

      var sum = vec4(0.0);
      for (var view = 0u; view < u32(given.viewCount); view++) {
        let pose = ${poseLength}u * view;
        let toSource = vec2(poses[pose], poses[pose + 1u]);
        let zoom = 1.0 / (1.0 - dot(point, toSource) * given.inverseSourceDistance);
        let column = (point.y * toSource.x - point.x * toSource.y) * given.columnsPerLength * zoom + poses[pose + 2u];
        let start = (view * u32(given.columns) + u32(column)) * lines;
        if (hasLinePerSlice) {
          sum += zoom * zoom * between(start + u32(given.sliceLine) + slices, fract(column));
        } else {
          let line = rises * zoom + (poses[pose + 3u] - given.firstLine);
          let below = start + vec4<u32>(line);
          sum += zoom * zoom * mix(between(below, fract(column)), between(below + 1u, fract(column)), fract(line));
        }
      }
      for (var i = 0u; i < min(4u, depth - slices.x); i++) {
        sums[slices[i] * width * u32(given.height) + inSlice] += sum[i];
      }
    }`,
});

/** Sums the views of one slab after another, as `backprojectTile` does. A slab stays on the GPU until it is whole. */
export class GpuBackprojector {
  private running: Promise<void> = Promise.resolve();

  constructor(private readonly gpu: Gpu) {}

  start({ size }: BackprojectionSpace, slices: Range): Promise<void> {
    return this.gpu.allocate('sums', size[0] * size[1] * lengthOf(slices));
  }

  /** It resolves once the GPU has the views, so that the next ones can be filtered while it sums these. */
  async add(space: BackprojectionSpace, views: FilteredViews, slices: Range): Promise<void> {
    const { gpu } = this;
    const viewLength = views.columns * lengthOf(views.lines);
    const count = space.size[0] * space.size[1] * Math.ceil(lengthOf(slices) / slicesPerThread);
    const all = wholeRange(views.poses.length / poseLength);
    for (const { first, end } of splitRange(all, Math.max(1, Math.floor(gpu.bufferLength / viewLength)))) {
      await this.running;
      await gpu.upload('poses', views.poses.subarray(first * poseLength, end * poseLength));
      await gpu.upload('views', views.values.subarray(first * viewLength, end * viewLength));
      const given = { ...parametersOf(space, views, slices), viewCount: end - first };
      this.running = gpu.run(backproject, given, { count, steps: slicesPerThread * (end - first) });
      // A fault shows when it is next awaited.
      this.running.catch(() => {});
    }
  }

  async finish(values: Float32Array): Promise<void> {
    await this.running;
    await this.gpu.download('sums', values);
  }
}

function parametersOf(space: BackprojectionSpace, { columns, lines }: FilteredViews, slices: Range) {
  const { size, origin, perColumn, perRow, perSlice } = space;
  return {
    ...space,
    width: size[0],
    height: size[1],
    depth: lengthOf(slices),
    columns,
    lines: lengthOf(lines),
    firstLine: lines.first,
    sliceLine: lengthOf(lines) === 1 ? 0 : slices.first - lines.first,
    x: origin[0],
    y: origin[1],
    z: origin[2] + slices.first * perSlice,
    zPerSlice: perSlice,
    xPerColumn: perColumn[0],
    yPerColumn: perColumn[1],
    xPerRow: perRow[0],
    yPerRow: perRow[1],
  };
}
