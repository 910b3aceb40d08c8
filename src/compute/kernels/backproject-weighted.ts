// Adds filtered views of a flat or a curved detector to a tile, with weights that depend on the voxel.
import { Constant, constant, laneNumbers } from './shared/constants';
import { addLine, blendColumns } from './shared/line-walk';
import { field, toFixed, toInteger } from './shared/records';
import { interpolateAt, Tile, wholeToInteger } from './shared/tile';
import { blend, multiplyAdd } from './shared/vectors';
import {
  bendOf,
  clampLanes,
  lanesOf,
  Path,
  pathField,
  placeQuad,
  Quad,
  traceQuad,
  View,
  viewLanes,
  Weighting,
  windowWeight,
} from './shared/weighted-rays';

export { addByGather, addInEights, addInFours, blendColumns } from './shared/line-walk';

const viewBytes: usize = View.Fields * 4;
const quadBytes: usize = Quad.Fields * 16;
/** A block of 4 × 4 columns of voxels and its shadow in one view stay in the first-level cache, and a strip's in the second. */
const blockSide = 4;
const stripWidth = 16;
const quads = memory.data(blockSide * <i32>quadBytes, 16);

/** The record of the slices that a view reaches in four columns of voxels, as vectors of integers. */
enum Run {
  First = 0,
  End = 16,
  /** The part with the full weight. Its length is a multiple of 8. */
  FullFirst = 32,
  FullEnd = 48,
}
const runs = memory.data(64, 16);

function integersOf(whole: v128): v128 {
  return wholeToInteger(whole, constant(Constant.TwoTo23));
}

function laneOf(lane: usize, index: i32): f32 {
  return load<f32>(lane + <usize>index * 16);
}

function splatOf(lane: usize, index: i32): v128 {
  return v128.load32_splat(lane + <usize>index * 16);
}

function isHelical(tile: usize): bool {
  return pathField(tile, Path.Weighting) >= Weighting.PiInterval;
}

/** The volume is [y][x][z], and `line` is scratch for one detector column. */
export function addCone(volume: usize, tile: usize, views: usize, viewCount: i32, line: usize): void {
  const width = <i32>field(tile, Tile.Width);
  const height = <i32>field(tile, Tile.Height);
  const columnBytes = <usize>field(tile, Tile.Depth) * 4;
  for (let strip = 0; strip < width; strip += stripWidth) {
    for (let top = 0; top < height; top += blockSide) {
      const rows = min(blockSide, height - top);
      for (let left = strip; left < min(strip + stripWidth, width); left += blockSide) {
        let isSeen = false;
        for (let row = 0; row < rows; row++)
          if (placeQuad(quads + row * quadBytes, tile, left, top + row)) isSeen = true;
        if (!isSeen) continue;
        for (let view = views; view < views + viewCount * viewBytes; view += viewBytes) {
          for (let row = 0; row < rows; row++) inline.always(traceQuad(quads + row * quadBytes, tile, view));
          for (let row = 0; row < rows; row++) {
            addQuad(volume + ((top + row) * width + left) * columnBytes, quads + row * quadBytes, tile, view, line);
          }
        }
      }
    }
  }
}

/** The first slice at or above a height, within the tile. */
function sliceAbove(heights: v128, depth: v128): v128 {
  return integersOf(f32x4.ceil(clampLanes(heights, constant(Constant.Zero), depth)));
}

function upToFours(slices: v128): v128 {
  return v128.and(i32x4.add(slices, i32x4.splat(3)), i32x4.splat(~3));
}

function findRuns(quad: usize, depth: v128): void {
  const bottom = lanesOf(quad, Quad.Bottom);
  const top = lanesOf(quad, Quad.Top);
  const bottomReach = lanesOf(quad, Quad.BottomReach);
  const topReach = lanesOf(quad, Quad.TopReach);
  const first = sliceAbove(f32x4.sub(bottom, bottomReach), depth);
  const end = sliceAbove(f32x4.add(top, topReach), depth);
  const fullFirst = i32x4.add(first, upToFours(i32x4.sub(sliceAbove(f32x4.add(bottom, bottomReach), depth), first)));
  const fullLength = i32x4.max_s(i32x4.sub(sliceAbove(f32x4.sub(top, topReach), depth), fullFirst), i32x4.splat(0));
  v128.store(runs, first, Run.First);
  v128.store(runs, end, Run.End);
  v128.store(runs, fullFirst, Run.FullFirst);
  v128.store(runs, i32x4.add(fullFirst, v128.and(fullLength, i32x4.splat(~7))), Run.FullEnd);
}

/** Along z, a view's detector column is constant. So two columns are blended into one line, which is then walked. */
function addQuad(voxels: usize, quad: usize, tile: usize, view: usize, line: usize): void {
  const depth = toInteger(field(tile, Tile.Depth));
  const lines = toInteger(field(tile, Tile.Lines));
  const hasWindow = isHelical(tile);
  if (hasWindow) inline.always(findRuns(quad, f32x4.splat(<f32>depth)));
  for (let at: usize = 0, column = voxels; at < 16; at += 4, column += 4 * depth) {
    const lane = quad + at;
    const first = hasWindow ? load<i32>(runs + at, Run.First) : 0;
    const end = hasWindow ? load<i32>(runs + at, Run.End) : depth;
    const weight = laneOf(lane, Quad.Weight);
    if (weight === 0 || first >= end) continue;

    const step = toFixed(laneOf(lane, Quad.Step));
    const start = toFixed(laneOf(lane, Quad.Line));
    const u = laneOf(lane, Quad.Column);
    const rightWeight = weight * (u - floor(u));
    const firstByte = <usize>(min(max(<i32>((start + step * first) >> 32), 1), lines - 2) * 4 - 4) & ~15;
    const lastByte = <usize>(min(max(<i32>((start + step * (end - 1)) >> 32), 1), lines - 2) * 4 + 8);
    const left = load<usize>(view, View.Address * 4) + <usize>(toInteger(floor(u)) * lines * 4);
    blendColumns(
      line + firstByte,
      line + lastByte,
      left + firstByte,
      lines * 4,
      f32x4.splat(weight - rightWeight),
      f32x4.splat(rightWeight),
    );

    const fullFirst = hasWindow ? load<i32>(runs + at, Run.FullFirst) : 0;
    const fullEnd = hasWindow ? load<i32>(runs + at, Run.FullEnd) : depth;
    const position = start + step * fullFirst + ((<i64>(line >> 2)) << 32);
    inline.always(addLine(column + 4 * fullFirst, column + 4 * fullEnd, position, step));
    if (hasWindow) inline.always(addEdges(column, lane, tile, line, first, fullFirst, fullEnd, end));
  }
}

/** Adds the slices near the two edges of the window, each with its own weight. */
function addEdges(
  voxels: usize,
  lane: usize,
  tile: usize,
  line: usize,
  first: i32,
  fullFirst: i32,
  fullEnd: i32,
  end: i32,
): void {
  const lastLine = f32x4.splat(<f32>field(tile, Tile.Lines) - 2);
  const bend = bendOf(tile);
  // The last vector may reach beyond the run, into samples that were not blended and voxels of the next column.
  const limit = f32x4.splat(<f32>end);
  for (
    let slice = first === fullFirst ? fullEnd : first;
    slice < end;
    slice = slice + 4 === fullFirst ? fullEnd : slice + 4
  ) {
    const slices = f32x4.add(f32x4.splat(<f32>slice), laneNumbers());
    const place = clampLanes(
      multiplyAdd(slices, splatOf(lane, Quad.Step), splatOf(lane, Quad.Line)),
      constant(Constant.One),
      lastLine,
    );
    const addresses = i32x4.add(i32x4.splat(<i32>line), i32x4.shl(integersOf(f32x4.floor(place)), 2));
    const values = inline.always(interpolateAt(addresses, f32x4.sub(place, f32x4.floor(place))));
    const weights = inline.always(
      windowWeight(
        slices,
        splatOf(lane, Quad.Bottom),
        splatOf(lane, Quad.Top),
        splatOf(lane, Quad.BottomSlope),
        splatOf(lane, Quad.TopSlope),
        bend,
      ),
    );
    v128.store(
      voxels + 4 * slice,
      f32x4.add(v128.and(f32x4.mul(values, weights), f32x4.lt(slices, limit)), v128.load(voxels + 4 * slice)),
    );
  }
}

/** One slice, as [y][x] with a width that is a multiple of 4. With a single line, it lies in that line's plane. */
export function addSlice(volume: usize, tile: usize, views: usize, viewCount: i32): void {
  const width = <i32>field(tile, Tile.Width);
  for (let row = 0; row < <i32>field(tile, Tile.Height); row++) {
    for (let column = 0; column < width; column += 4) {
      if (!placeQuad(quads, tile, column, row)) continue;
      const voxels = volume + <usize>(row * width + column) * 4;
      let sum = v128.load(voxels);
      for (let view = views; view < views + viewCount * viewBytes; view += viewBytes) {
        inline.always(traceQuad(quads, tile, view));
        sum = f32x4.add(sum, inline.always(termOf(quads, tile, view)));
      }
      v128.store(voxels, sum);
    }
  }
}

function termOf(quad: usize, tile: usize, view: usize): v128 {
  let weight = lanesOf(quad, Quad.Weight);
  if (isHelical(tile)) {
    const share = inline.always(
      windowWeight(
        constant(Constant.Zero),
        lanesOf(quad, Quad.Bottom),
        lanesOf(quad, Quad.Top),
        lanesOf(quad, Quad.BottomSlope),
        lanesOf(quad, Quad.TopSlope),
        bendOf(tile),
      ),
    );
    weight = f32x4.mul(weight, share);
  }
  // A lane with no weight could point anywhere. It reads address 0, and is dropped.
  const counts = f32x4.gt(weight, constant(Constant.Zero));
  if (!v128.any_true(counts)) return counts;
  const lines = toInteger(field(tile, Tile.Lines));
  const lineBytes = i32x4.splat(4 * lines);
  const u = lanesOf(quad, Quad.Column);
  const columnShare = f32x4.sub(u, f32x4.floor(u));
  const column = i32x4.add(viewLanes(view, View.Address), i32x4.mul(integersOf(f32x4.floor(u)), lineBytes));
  if (lines === 1)
    return v128.and(f32x4.mul(inline.always(interpolateAt(v128.and(column, counts), columnShare)), weight), counts);

  const v = clampLanes(lanesOf(quad, Quad.Line), constant(Constant.Zero), f32x4.splat(<f32>lines - 1.001));
  const lineShare = f32x4.sub(v, f32x4.floor(v));
  const left = v128.and(i32x4.add(column, i32x4.shl(integersOf(f32x4.floor(v)), 2)), counts);
  const value = blend(
    inline.always(interpolateAt(left, lineShare)),
    inline.always(interpolateAt(i32x4.add(left, lineBytes), lineShare)),
    columnShare,
  );
  return v128.and(f32x4.mul(value, weight), counts);
}
