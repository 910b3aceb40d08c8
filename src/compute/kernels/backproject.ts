// Adds filtered views to a tile of the volume. `backprojector.ts` describes the arrays and fills the two records.
import { blend, firstOfPairs, loadPairs, multiplyAdd, secondOfPairs } from './shared/vectors';

/** The record of a tile, as doubles. Lengths are in the volume's unit, and z counts from the source's plane. */
enum Tile {
  Width,
  Height,
  /** Slices, rounded up to whole vectors. */
  Depth,
  FirstSlice,
  /** The position of the tile's first column of voxels, and the steps to its neighbours. */
  X,
  Y,
  XPerColumn,
  YPerColumn,
  XPerRow,
  YPerRow,
  /** The height of the whole grid's slice 0. */
  Z,
  ZPerSlice,
  RadiusSquared,
  /** 1/R, or 0 for a parallel beam. */
  InverseSourceDistance,
  /** Detector samples for each unit of length at the axis. */
  ColumnsPerLength,
  LinesPerLength,
  FirstLine,
  Lines,
}

/** The record of a view: four floats and an integer. */
enum View {
  Cosine,
  Sine,
  /** The fractional column and line of the central ray. */
  CentreColumn,
  CentreLine,
  /** Where column 0 would lie in memory. Only the columns in the tile's shadow are there. */
  Address,
  Fields,
}

const viewBytes: usize = View.Fields * 4;
/** Columns of voxels are visited in squares of this side, whose shadows stay in the cache. */
const blockSide = 16;
/** 1 in fixed point with 32 fractional bits. */
const fixedOne: f64 = 4294967296;

function field(record: usize, index: i32): f64 {
  return load<f64>(record + <usize>index * 8);
}

function viewField(view: usize, index: i32): f64 {
  return <f64>load<f32>(view + <usize>index * 4);
}

function viewLanes(view: usize, index: i32): v128 {
  return v128.load32_splat(view + <usize>index * 4);
}

function xAt(tile: usize, column: i32, row: i32): f64 {
  return field(tile, Tile.X) + <f64>column * field(tile, Tile.XPerColumn) + <f64>row * field(tile, Tile.XPerRow);
}

function yAt(tile: usize, column: i32, row: i32): f64 {
  return field(tile, Tile.Y) + <f64>column * field(tile, Tile.YPerColumn) + <f64>row * field(tile, Tile.YPerRow);
}

function addressOf(view: usize): usize {
  return load<usize>(view, View.Address * 4);
}

/** Calls a kernel for each column of voxels in the field of view. The volume is [y][x][z]. */
function forEachColumn(volume: usize, tile: usize, views: usize, viewCount: i32, line: usize, isCone: bool): void {
  const width = <i32>field(tile, Tile.Width);
  const height = <i32>field(tile, Tile.Height);
  const columnBytes = <usize>field(tile, Tile.Depth) * 4;
  const endView = views + <usize>viewCount * viewBytes;
  for (let top = 0; top < height; top += blockSide) {
    for (let left = 0; left < width; left += blockSide) {
      for (let row = top; row < min(top + blockSide, height); row++) {
        for (let column = left; column < min(left + blockSide, width); column++) {
          const x = xAt(tile, column, row);
          const y = yAt(tile, column, row);
          if (x * x + y * y > field(tile, Tile.RadiusSquared)) continue;
          const voxels = volume + <usize>(row * width + column) * columnBytes;
          if (isCone) addConeColumn(voxels, voxels + columnBytes, x, y, tile, views, endView, line);
          else addParallelColumn(voxels, columnBytes, x, y, tile, views, endView);
        }
      }
    }
  }
}

/** Cone beam, flat detector. `line` is scratch for one detector column. */
export function addCone(volume: usize, tile: usize, views: usize, viewCount: i32, line: usize): void {
  forEachColumn(volume, tile, views, viewCount, line, true);
}

/** Parallel beam, with one line for each slice. The depth is a multiple of 16. */
export function addParallel(volume: usize, tile: usize, views: usize, viewCount: i32): void {
  forEachColumn(volume, tile, views, viewCount, 0, false);
}

/**
 * Along z, a view's detector column and weight are constant. So two columns are blended into one line, which is then
 * walked in fixed point. Positions count from the whole grid's slice 0, so no bit depends on where a slab starts.
 */
function addConeColumn(
  voxels: usize,
  end: usize,
  x: f64,
  y: f64,
  tile: usize,
  views: usize,
  endView: usize,
  line: usize,
): void {
  const lineBytes = <usize>field(tile, Tile.Lines) * 4;
  const firstSlice = <i64>field(tile, Tile.FirstSlice);
  const firstLine = (<i64>field(tile, Tile.FirstLine)) << 32;
  const lastVoxel = <i64>((end - voxels) / 4 - 1);
  for (let view = views; view < endView; view += viewBytes) {
    const cosine = viewField(view, View.Cosine);
    const sine = viewField(view, View.Sine);
    const zoom = 1 / (1 - (x * cosine + y * sine) * field(tile, Tile.InverseSourceDistance));
    const u = (y * cosine - x * sine) * zoom * field(tile, Tile.ColumnsPerLength) + viewField(view, View.CentreColumn);
    const linesPerLength = zoom * field(tile, Tile.LinesPerLength);
    const step = <i64>(field(tile, Tile.ZPerSlice) * linesPerLength * fixedOne);
    let position = <i64>((field(tile, Tile.Z) * linesPerLength + viewField(view, View.CentreLine)) * fixedOne);
    position += step * firstSlice - firstLine;

    const left = addressOf(view) + <usize>(<i32>u) * lineBytes;
    const right = left + lineBytes;
    const rightWeight = f32x4.splat(<f32>(zoom * zoom * (u - floor(u))));
    const leftWeight = f32x4.sub(f32x4.splat(<f32>(zoom * zoom)), rightWeight);
    const lastByte = <usize>((position + step * lastVoxel) >> 32) * 4 + 4;
    for (let at = <usize>(position >> 32) * 4; at <= lastByte; at += 16) {
      v128.store(
        line + at,
        multiplyAdd(v128.load(left + at), leftWeight, f32x4.mul(v128.load(right + at), rightWeight)),
      );
    }

    let fractions = i32x4.add(i32x4.splat(<i32>position), i32x4.mul(i32x4.splat(<i32>step), i32x4(0, 1, 2, 3)));
    const fractionStep = i32x4.splat((<i32>step) << 2);
    position += (<i64>(line >> 2)) << 32;
    for (let at = voxels; at < end; at += 16) {
      const a = loadPairs((<usize>(position >> 32)) << 2, (<usize>((position + step) >> 32)) << 2);
      position += 2 * step;
      const b = loadPairs((<usize>(position >> 32)) << 2, (<usize>((position + step) >> 32)) << 2);
      position += 2 * step;
      const share = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), f32x4.splat(1.0 / 16777216));
      fractions = i32x4.add(fractions, fractionStep);
      v128.store(at, f32x4.add(v128.load(at), blend(firstOfPairs(a, b), secondOfPairs(a, b), share)));
    }
  }
}

/** Sixteen slices stay in registers through all the views, and need no gather. */
function addParallelColumn(
  voxels: usize,
  lineBytes: usize,
  x: f64,
  y: f64,
  tile: usize,
  views: usize,
  endView: usize,
): void {
  const scaledX = x * field(tile, Tile.ColumnsPerLength);
  const scaledY = y * field(tile, Tile.ColumnsPerLength);
  for (let group: usize = 0; group < lineBytes; group += 64) {
    let sum0 = v128.load(voxels + group);
    let sum1 = v128.load(voxels + group, 16);
    let sum2 = v128.load(voxels + group, 32);
    let sum3 = v128.load(voxels + group, 48);
    for (let view = views; view < endView; view += viewBytes) {
      const u =
        scaledY * viewField(view, View.Cosine) -
        scaledX * viewField(view, View.Sine) +
        viewField(view, View.CentreColumn);
      const share = f32x4.splat(<f32>(u - floor(u)));
      const left = addressOf(view) + <usize>(<i32>u) * lineBytes + group;
      const right = left + lineBytes;
      sum0 = f32x4.add(sum0, blend(v128.load(left), v128.load(right), share));
      sum1 = f32x4.add(sum1, blend(v128.load(left, 16), v128.load(right, 16), share));
      sum2 = f32x4.add(sum2, blend(v128.load(left, 32), v128.load(right, 32), share));
      sum3 = f32x4.add(sum3, blend(v128.load(left, 48), v128.load(right, 48), share));
    }
    v128.store(voxels + group, sum0);
    v128.store(voxels + group, sum1, 16);
    v128.store(voxels + group, sum2, 32);
    v128.store(voxels + group, sum3, 48);
  }
}

/**
 * One slice of any beam. There is no z to fill the lanes, so they hold four voxels along x. The volume is [y][x], and
 * its width a multiple of 4. With a single line, the slice lies in that line's plane.
 */
export function addSlice(volume: usize, tile: usize, views: usize, viewCount: i32): void {
  const width = <i32>field(tile, Tile.Width);
  const endView = views + <usize>viewCount * viewBytes;
  const radiusSquared = f32x4.splat(<f32>field(tile, Tile.RadiusSquared));
  const lanes = f32x4(0, 1, 2, 3);
  for (let row = 0; row < <i32>field(tile, Tile.Height); row++) {
    for (let column = 0; column < width; column += 4) {
      let x = multiplyAdd(lanes, tileLanes(tile, Tile.XPerColumn), f32x4.splat(<f32>xAt(tile, column, row)));
      let y = multiplyAdd(lanes, tileLanes(tile, Tile.YPerColumn), f32x4.splat(<f32>yAt(tile, column, row)));
      const inside = f32x4.le(multiplyAdd(x, x, f32x4.mul(y, y)), radiusSquared);
      if (!v128.any_true(inside)) continue;
      // A lane outside the field of view could read anywhere. It borrows the place of one inside, and is dropped.
      const borrowed = column + ctz(i32x4.bitmask(inside));
      x = v128.bitselect(x, f32x4.splat(<f32>xAt(tile, borrowed, row)), inside);
      y = v128.bitselect(y, f32x4.splat(<f32>yAt(tile, borrowed, row)), inside);
      const voxels = volume + <usize>(row * width + column) * 4;
      v128.store(voxels, v128.and(sumOverViews(v128.load(voxels), x, y, tile, views, endView), inside));
    }
  }
}

function tileLanes(tile: usize, index: i32): v128 {
  return f32x4.splat(<f32>field(tile, index));
}

/** Whole floats from 0 to 2²³ as integers. Adding 2²³ leaves just that number in the mantissa. */
function wholeToInteger(whole: v128): v128 {
  return v128.and(f32x4.add(whole, f32x4.splat(8388608)), i32x4.splat(0x7fffff));
}

/** For each lane, the value that lies `share` of the way from the float at its address to the next. */
function interpolateAt(addresses: v128, share: v128): v128 {
  const a = loadPairs(i32x4.extract_lane(addresses, 0), i32x4.extract_lane(addresses, 1));
  const b = loadPairs(i32x4.extract_lane(addresses, 2), i32x4.extract_lane(addresses, 3));
  return blend(firstOfPairs(a, b), secondOfPairs(a, b), share);
}

function sumOverViews(start: v128, x: v128, y: v128, tile: usize, views: usize, endView: usize): v128 {
  const isPlanar = field(tile, Tile.Lines) === 1;
  const lineBytes = i32x4.splat(<i32>field(tile, Tile.Lines) * 4);
  const z = field(tile, Tile.Z) + field(tile, Tile.FirstSlice) * field(tile, Tile.ZPerSlice);
  const rise = f32x4.splat(<f32>(z * field(tile, Tile.LinesPerLength)));
  const firstLine = tileLanes(tile, Tile.FirstLine);
  const columnsPerLength = tileLanes(tile, Tile.ColumnsPerLength);
  const inverseDistance = tileLanes(tile, Tile.InverseSourceDistance);
  const one = f32x4.splat(1);
  let sum = start;
  for (let view = views; view < endView; view += viewBytes) {
    const cosine = viewLanes(view, View.Cosine);
    const sine = viewLanes(view, View.Sine);
    const zoom = f32x4.div(one, f32x4.sub(one, f32x4.mul(multiplyAdd(x, cosine, f32x4.mul(y, sine)), inverseDistance)));
    const side = f32x4.mul(f32x4.sub(f32x4.mul(y, cosine), f32x4.mul(x, sine)), columnsPerLength);
    const u = multiplyAdd(side, zoom, viewLanes(view, View.CentreColumn));
    const columnShare = f32x4.sub(u, f32x4.floor(u));
    const column = i32x4.add(viewLanes(view, View.Address), i32x4.mul(wholeToInteger(f32x4.floor(u)), lineBytes));
    let value: v128;
    if (isPlanar) {
      value = inline.always(interpolateAt(column, columnShare));
    } else {
      const v = multiplyAdd(rise, zoom, f32x4.sub(viewLanes(view, View.CentreLine), firstLine));
      const lineShare = f32x4.sub(v, f32x4.floor(v));
      const left = i32x4.add(column, i32x4.shl(wholeToInteger(f32x4.floor(v)), 2));
      const right = i32x4.add(left, lineBytes);
      value = blend(
        inline.always(interpolateAt(left, lineShare)),
        inline.always(interpolateAt(right, lineShare)),
        columnShare,
      );
    }
    sum = multiplyAdd(value, f32x4.mul(zoom, zoom), sum);
  }
  return sum;
}
