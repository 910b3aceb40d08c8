// Joseph's projector and its exact transpose, for one view and one tile of the volume. `ray-projector.ts` describes the
// arrays and fills the records. A ray steps through the planes of its main axis, and is interpolated linearly in each.
// All rays of a detector column share their path in x and y, so a step handles a whole column of voxels.
import { addLine, addressAt, blendColumns } from './shared/line-walk';
import { field, fixedOne, toFixed, toInteger } from './shared/records';
import { firstOfPairs, loadPairs, multiplyAdd, secondOfPairs } from './shared/vectors';

export { addByGather, addInEights, addInFours, blendColumns } from './shared/line-walk';

/** The record of a tile and the detector, as doubles. Positions are voxel indices of the whole grid. */
enum Tile {
  Left,
  Top,
  Width,
  Height,
  Depth,
  /** The zeros below each column of voxels, and the floats from one column to the next. */
  DepthMargin,
  DepthStride,
  Rows,
  RowMargin,
  RowStride,
  /** D in mm, or 0 for a parallel beam. */
  Distance,
  IsCurved,
  /** Millimetres from one detector column to the next, and slices from one row to the next. */
  ColumnPitch,
  RowPitch,
  /** Rays are followed from this share of the way to the detector. */
  NearestShare,
}

/** The record of a view, as doubles. */
enum View {
  /** The source, or in a parallel beam the foot of the axis. */
  X,
  Y,
  Z,
  /** The steps in x and y for one mm along the central ray, and along u. */
  AheadX,
  AheadY,
  SideX,
  SideY,
  /** The u of column 0 in mm, and the v of row 0 in slices. */
  FirstU,
  FirstV,
}

// The ray that `trace` has followed. Steps count along its main axis from the tile's edge.
let firstStep: i32 = 0;
let endStep: i32 = 0;
let stepBytes: usize = 0;
let acrossBytes: usize = 0;
/** The position across the main axis, in the tile with its border, at step 0 and for each step. */
let across: f64 = 0;
let acrossPerStep: f64 = 0;
/** The share of the way from the source to the detector. It is 1 throughout in a parallel beam. */
let share: f64 = 0;
let sharePerStep: f64 = 0;
/** Millimetres for each step, in the plane of the orbit. */
let stepLength: f64 = 0;

function trace(tile: usize, view: usize, column: i32): void {
  const distance = field(tile, Tile.Distance);
  const u = field(view, View.FirstU) + <f64>column * field(tile, Tile.ColumnPitch);
  const isCurved = field(tile, Tile.IsCurved) !== 0;
  const ahead = distance === 0 ? 1 : isCurved ? distance * Math.cos(u / distance) : distance;
  const side = distance === 0 ? 0 : isCurved ? distance * Math.sin(u / distance) : u;
  const beside = distance === 0 ? u : 0;
  const x = field(view, View.X) + beside * field(view, View.SideX) - field(tile, Tile.Left);
  const y = field(view, View.Y) + beside * field(view, View.SideY) - field(tile, Tile.Top);
  const wayX = ahead * field(view, View.AheadX) + side * field(view, View.SideX);
  const wayY = ahead * field(view, View.AheadY) + side * field(view, View.SideY);

  const isAlongX = abs(wayX) >= abs(wayY);
  const columnBytes = <usize>field(tile, Tile.DepthStride) * 4;
  const rowBytes = (<usize>field(tile, Tile.Width) + 3) * columnBytes;
  stepBytes = isAlongX ? columnBytes : rowBytes;
  acrossBytes = isAlongX ? rowBytes : columnBytes;
  const way = isAlongX ? wayX : wayY;
  const start = isAlongX ? x : y;
  acrossPerStep = (isAlongX ? wayY : wayX) / way;
  across = (isAlongX ? y : x) - start * acrossPerStep + 1;
  sharePerStep = distance === 0 ? 0 : 1 / way;
  share = distance === 0 ? 1 : -start / way;
  stepLength = Math.sqrt(ahead * ahead + side * side) / abs(way);

  firstStep = 0;
  endStep = <i32>field(tile, isAlongX ? Tile.Width : Tile.Height);
  keepSteps(across, acrossPerStep, 1e-6, field(tile, isAlongX ? Tile.Height : Tile.Width) + 1);
  keepSteps(share, sharePerStep, field(tile, Tile.NearestShare), 1e9);
}

/** Keeps the steps at which a quantity lies between two bounds. */
function keepSteps(start: f64, perStep: f64, least: f64, most: f64): void {
  if (perStep === 0) {
    if (start < least || start > most) endStep = firstStep;
    return;
  }
  const atLeast = (least - start) / perStep;
  const atMost = (most - start) / perStep;
  firstStep = <i32>min(<f64>endStep, max(<f64>firstStep, ceil(min(atLeast, atMost))));
  endStep = <i32>max(<f64>firstStep, min(<f64>endStep, floor(max(atLeast, atMost)) + 1));
}

/** Adds the tile's line integrals to the view's rays (`isTransposed` false), or those rays to the tile. */
function sweep(
  voxels: usize,
  rays: usize,
  tile: usize,
  view: usize,
  first: i32,
  end: i32,
  line: usize,
  isTransposed: bool,
): void {
  const isPlanar = field(tile, Tile.DepthStride) === 1;
  const rayBytes = <usize>field(tile, Tile.RowStride) * 4;
  for (let column = first; column < end; column++) {
    trace(tile, view, column);
    const ray = rays + <usize>(column - first) * rayBytes + <usize>field(tile, Tile.RowMargin) * 4;
    const bottom = voxels + stepBytes + <usize>field(tile, Tile.DepthMargin) * 4;
    if (isPlanar && isTransposed) spreadInPlane(bottom, ray);
    else if (isPlanar) gatherInPlane(bottom, ray);
    else
      for (let step = firstStep; step < endStep; step++) crossPlane(bottom, ray, tile, view, step, line, isTransposed);
  }
}

/** `rays` starts at column `first`. `line` is scratch for one column of voxels. */
export function project(voxels: usize, rays: usize, tile: usize, view: usize, first: i32, end: i32, line: usize): void {
  sweep(voxels, rays, tile, view, first, end, line, false);
}

export function transpose(
  voxels: usize,
  rays: usize,
  tile: usize,
  view: usize,
  first: i32,
  end: i32,
  line: usize,
): void {
  sweep(voxels, rays, tile, view, first, end, line, true);
}

/** One slice and one row leave nothing to fill the lanes with. */
function gatherInPlane(bottom: usize, ray: usize): void {
  const slope = <i64>(acrossPerStep * fixedOne);
  const along = stepBytes;
  const beside = acrossBytes;
  const end = bottom + <usize>endStep * along;
  let position = <i64>((across + <f64>firstStep * acrossPerStep) * fixedOne);
  let nearSum: f32 = 0;
  let riseSum: f32 = 0;
  for (let plane = bottom + <usize>firstStep * along; plane < end; plane += along, position += slope) {
    const near = plane + <usize>(position >> 32) * beside;
    nearSum += load<f32>(near);
    riseSum += <f32>(position & 0xffffffff) * (load<f32>(near + beside) - load<f32>(near));
  }
  store<f32>(ray, load<f32>(ray) + <f32>(stepLength * (nearSum + riseSum / fixedOne)));
}

function spreadInPlane(bottom: usize, ray: usize): void {
  const slope = <i64>(acrossPerStep * fixedOne);
  const along = stepBytes;
  const beside = acrossBytes;
  const end = bottom + <usize>endStep * along;
  const value = <f32>(stepLength * load<f32>(ray));
  const valuePerFraction = <f32>(value / fixedOne);
  let position = <i64>((across + <f64>firstStep * acrossPerStep) * fixedOne);
  for (let plane = bottom + <usize>firstStep * along; plane < end; plane += along, position += slope) {
    const near = plane + <usize>(position >> 32) * beside;
    const farPart = <f32>(position & 0xffffffff) * valuePerFraction;
    store<f32>(near, load<f32>(near) + (value - farPart));
    store<f32>(near + beside, load<f32>(near + beside) + farPart);
  }
}

/** One step of a detector column's rays, between two columns of voxels. Along those, the rows lie evenly spaced. */
function crossPlane(
  bottom: usize,
  ray: usize,
  tile: usize,
  view: usize,
  step: i32,
  line: usize,
  isTransposed: bool,
): void {
  const place = across + <f64>step * acrossPerStep;
  const near = bottom + <usize>step * stepBytes + <usize>toInteger(floor(place)) * acrossBytes;
  const farWeight = f32x4.splat(<f32>(stepLength * (place - floor(place))));
  const nearWeight = f32x4.sub(f32x4.splat(<f32>stepLength), farWeight);
  const reached = share + <f64>step * sharePerStep;
  const firstZ = field(view, View.Z) + reached * field(view, View.FirstV);
  const zPerRow = reached * field(tile, Tile.RowPitch);
  if (isTransposed) spreadAlongZ(tile, ray, near, line, firstZ, zPerRow, nearWeight, farWeight);
  else gatherAlongZ(tile, ray, near, line, firstZ, zPerRow, nearWeight, farWeight);
}

function gatherAlongZ(
  tile: usize,
  ray: usize,
  near: usize,
  line: usize,
  firstZ: f64,
  zPerRow: f64,
  nearWeight: v128,
  farWeight: v128,
): void {
  const rowsPerZ = 1 / zPerRow;
  const depth = field(tile, Tile.Depth);
  const rows = field(tile, Tile.Rows);
  const firstRow = max(0, ceil((-1 - firstZ) * rowsPerZ));
  const endRow = min(rows, floor((depth - firstZ) * rowsPerZ) + 1);
  if (firstRow >= endRow) return;
  const count = (toInteger(endRow - firstRow) + 7) & ~7;
  const startZ = firstZ + firstRow * zPerRow;
  const lowest = toInteger(floor(startZ)) - 1;
  const span = <usize>(toInteger(<f64>(count - 1) * zPerRow) + 4);
  blendColumns(line, line + 4 * span, near + 4 * lowest, acrossBytes, nearWeight, farWeight);
  const from = ray + <usize>toInteger(firstRow) * 4;
  const position = toFixed(startZ - <f64>lowest) + ((<i64>(line >> 2)) << 32);
  inline.always(addLine(from, from + 4 * count, position, toFixed(zPerRow)));
}

function spreadAlongZ(
  tile: usize,
  ray: usize,
  near: usize,
  line: usize,
  firstZ: f64,
  zPerRow: f64,
  nearWeight: v128,
  farWeight: v128,
): void {
  const rowsPerZ = 1 / zPerRow;
  const depth = field(tile, Tile.Depth);
  const rows = field(tile, Tile.Rows);
  const firstSlice = max(0, floor(firstZ));
  const endSlice = min(depth, floor(firstZ + (rows - 1) * zPerRow) + 2);
  if (firstSlice >= endSlice) return;
  const from = near + <usize>toInteger(firstSlice) * 4;
  const count = <usize>toInteger(endSlice - firstSlice);
  const pairs = toInteger(ceil(rowsPerZ - 1e-6));
  const rowStep = toFixed(rowsPerZ);
  const position = toFixed((firstSlice - firstZ) * rowsPerZ) + ((<i64>(<i32>(ray >> 2) + 1 - pairs)) << 32);
  const pitch = f32x4.splat(<f32>zPerRow);
  for (let pair = 0; pair < pairs; pair++) {
    const lead = f32x4.splat(<f32>(<f64>(pairs - 1 - 2 * pair) * zPerRow));
    const fractionStep = i32x4.splat(<i32>(4 * rowStep));
    const scale = f32x4.splat(<f32>(zPerRow / 16777216));
    gatherRowPair(
      line,
      line + 4 * count,
      position + ((<i64>(2 * pair)) << 32),
      rowStep,
      pair > 0,
      lead,
      pitch,
      scale,
      fractionStep,
      f32x4.splat(1),
    );
  }
  spreadLine(line, line + 4 * count, from, acrossBytes, nearWeight, farWeight);
}

/**
 * The transpose of interpolating along z, as a gather. Each slice takes two neighbouring rows, weighted by
 * max(0, 1 − their distance in slices). `lead` is how far the first of them lies below the row just under the slice.
 */
export function gatherRowPair(
  line: usize,
  end: usize,
  position: i64,
  step: i64,
  adds: bool,
  lead: v128,
  pitch: v128,
  scale: v128,
  fractionStep: v128,
  one: v128,
): void {
  let fractions = i32x4.add(i32x4.splat(<i32>position), i32x4.mul(i32x4.splat(<i32>step), i32x4(0, 1, 2, 3)));
  for (let at = line, first = position; at < end; at += 16, first += 4 * step) {
    const a = loadPairs(addressAt(first), addressAt(first + step));
    const b = loadPairs(addressAt(first + 2 * step), addressAt(first + 3 * step));
    const below = multiplyAdd(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), scale, lead);
    const lowerWeight = f32x4.sub(one, f32x4.pmin(one, f32x4.abs(below)));
    const upperWeight = f32x4.sub(one, f32x4.pmin(one, f32x4.abs(f32x4.sub(below, pitch))));
    const sum = multiplyAdd(firstOfPairs(a, b), lowerWeight, f32x4.mul(secondOfPairs(a, b), upperWeight));
    v128.store(at, adds ? f32x4.add(v128.load(at), sum) : sum);
    fractions = i32x4.add(fractions, fractionStep);
  }
}

/** Adds a line to two columns of voxels, each with its weight. */
export function spreadLine(
  line: usize,
  end: usize,
  near: usize,
  toFar: usize,
  nearWeight: v128,
  farWeight: v128,
): void {
  for (let at = line, voxels = near; at < end; at += 16, voxels += 16) {
    const values = v128.load(at);
    v128.store(voxels, multiplyAdd(values, nearWeight, v128.load(voxels)));
    v128.store(voxels + toFar, multiplyAdd(values, farWeight, v128.load(voxels + toFar)));
  }
}
