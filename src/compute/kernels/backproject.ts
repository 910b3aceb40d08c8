// Adds filtered views to a tile of the volume. `backprojector.ts` describes the arrays and fills the two records.
import { addLine, blendColumns } from './shared/line-walk';
import { field, toFixed, toInteger } from './shared/records';
import { interpolateAt, Tile, wholeToInteger, xAt, yAt } from './shared/tile';
import { blend, multiplyAdd, pinned } from './shared/vectors';

export { addByGather, addInEights, addInFours, blendColumns } from './shared/line-walk';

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
/** A block of 4 × 4 columns of voxels and its shadow in one view stay in the first-level cache, and a strip's in the second. */
const blockSide = 4;
const stripWidth = 16;
/** The byte offsets in the record of a column of voxels. */
enum Column {
  X = 0,
  Y = 8,
  Voxels = 16,
  // The rest is for the current view of a cone: the line to blend, and the way along it.
  Source = 20,
  Line = 24,
  LineLast = 28,
  LeftWeight = 32,
  RightWeight = 36,
  Position = 40,
  Step = 48,
}
const columnBytes: usize = 56;
const blockColumns = memory.data(blockSide * blockSide * <i32>columnBytes, 16);

function viewField(view: usize, index: i32): f64 {
  return <f64>load<f32>(view + <usize>index * 4);
}

function viewLanes(view: usize, index: i32): v128 {
  return v128.load32_splat(view + <usize>index * 4);
}

function addressOf(view: usize): usize {
  return load<usize>(view, View.Address * 4);
}

/** Calls a kernel for each block of voxel columns, in an order that keeps neighbouring blocks close in time. */
function forEachBlock(volume: usize, tile: usize, views: usize, viewCount: i32, line: usize, isCone: bool): void {
  const width = <i32>field(tile, Tile.Width);
  const height = <i32>field(tile, Tile.Height);
  const endView = views + <usize>viewCount * viewBytes;
  for (let strip = 0; strip < width; strip += stripWidth) {
    for (let top = 0; top < height; top += blockSide) {
      for (let left = strip; left < min(strip + stripWidth, width); left += blockSide) {
        const end = listColumns(volume, tile, left, top);
        if (isCone) for (let view = views; view < endView; view += viewBytes) addConeView(end, tile, view, line);
        else for (let at = blockColumns; at < end; at += columnBytes) addParallelColumn(at, tile, views, endView);
      }
    }
  }
}

/** Fills `blockColumns` with those of a block that lie in the field of view, and gives the end of that list. */
function listColumns(volume: usize, tile: usize, left: i32, top: i32): usize {
  let end = blockColumns;
  for (let row = top; row < min(top + blockSide, <i32>field(tile, Tile.Height)); row++) {
    for (let column = left; column < left + blockSide; column++) {
      const x = xAt(tile, column, row);
      const y = yAt(tile, column, row);
      if (x * x + y * y > field(tile, Tile.RadiusSquared)) continue;
      store<f64>(end, x, Column.X);
      store<f64>(end, y, Column.Y);
      store<usize>(
        end,
        volume + <usize>(row * <i32>field(tile, Tile.Width) + column) * <usize>field(tile, Tile.Depth) * 4,
        Column.Voxels,
      );
      end += columnBytes;
    }
  }
  return end;
}

/** Cone beam, flat detector. The volume is [y][x][z], and `line` is scratch for a detector column for each column of a block. */
export function addCone(volume: usize, tile: usize, views: usize, viewCount: i32, line: usize): void {
  forEachBlock(volume, tile, views, viewCount, line, true);
}

/** Parallel beam, with one line for each slice. The volume is [y][x][z], and its depth a multiple of 16. */
export function addParallel(volume: usize, tile: usize, views: usize, viewCount: i32): void {
  forEachBlock(volume, tile, views, viewCount, 0, false);
}

/**
 * Along z, a view's detector column and weight are constant. So two columns are blended into one line, which is then
 * walked in fixed point. Positions count from the whole grid's slice 0, so they do not depend on where a slab starts.
 */
function addConeView(endColumn: usize, tile: usize, view: usize, lines: usize): void {
  const lineBytes = <usize>toInteger(field(tile, Tile.Lines)) * 4;
  const depth = toInteger(field(tile, Tile.Depth));
  // Three short loops, rather than one, let the processor work on several columns at once.
  for (let column = blockColumns, line = lines; column < endColumn; column += columnBytes) {
    line = inline.always(aimColumn(column, tile, view, line, lineBytes, depth));
  }
  for (let column = blockColumns; column < endColumn; column += columnBytes) {
    const leftWeight = v128.load32_splat(column, Column.LeftWeight);
    const rightWeight = v128.load32_splat(column, Column.RightWeight);
    blendColumns(
      load<usize>(column, Column.Line),
      load<usize>(column, Column.LineLast),
      load<usize>(column, Column.Source),
      lineBytes,
      leftWeight,
      rightWeight,
    );
  }
  for (let column = blockColumns; column < endColumn; column += columnBytes) {
    const voxels = load<usize>(column, Column.Voxels);
    inline.always(
      addLine(voxels, voxels + 4 * depth, load<i64>(column, Column.Position), load<i64>(column, Column.Step)),
    );
  }
}

/** Fills a column's record for one view, with its line at `line`. It gives the place for the next column's line. */
function aimColumn(column: usize, tile: usize, view: usize, line: usize, lineBytes: usize, depth: i32): usize {
  const x = load<f64>(column, Column.X);
  const y = load<f64>(column, Column.Y);
  const cosine = viewField(view, View.Cosine);
  const sine = viewField(view, View.Sine);
  const zoom = 1 / (1 - (x * cosine + y * sine) * field(tile, Tile.InverseSourceDistance));
  const u = (y * cosine - x * sine) * zoom * field(tile, Tile.ColumnsPerLength) + viewField(view, View.CentreColumn);
  const rightWeight = zoom * zoom * (u - floor(u));
  store<f32>(column, <f32>(zoom * zoom - rightWeight), Column.LeftWeight);
  store<f32>(column, <f32>rightWeight, Column.RightWeight);

  const linesPerLength = zoom * field(tile, Tile.LinesPerLength);
  const step = toFixed(field(tile, Tile.ZPerSlice) * linesPerLength);
  const start = toFixed(field(tile, Tile.Z) * linesPerLength + viewField(view, View.CentreLine));
  const position = start + step * <i64>toInteger(field(tile, Tile.FirstSlice)) - toFixed(field(tile, Tile.FirstLine));
  const first = (<i32>(position >> 32) - 1) & ~3;
  const spanBytes = <usize>(<i32>((position + step * <i64>(depth - 1)) >> 32) + 2 - first) * 4;
  store<usize>(column, addressOf(view) + <usize>toInteger(floor(u)) * lineBytes + 4 * first, Column.Source);
  store<usize>(column, line, Column.Line);
  store<usize>(column, line + spanBytes, Column.LineLast);
  store<i64>(column, position + ((<i64>(<i32>(line >> 2) - first)) << 32), Column.Position);
  store<i64>(column, step, Column.Step);
  return line + ((spanBytes + 64) & ~63);
}

/** Sixteen slices stay in registers through all the views, and need no gather. */
function addParallelColumn(column: usize, tile: usize, views: usize, endView: usize): void {
  const voxels = load<usize>(column, Column.Voxels);
  const lineBytes = <usize>toInteger(field(tile, Tile.Lines)) * 4;
  const scaledX = load<f64>(column, Column.X) * field(tile, Tile.ColumnsPerLength);
  const scaledY = load<f64>(column, Column.Y) * field(tile, Tile.ColumnsPerLength);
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
      const left = addressOf(view) + <usize>toInteger(floor(u)) * lineBytes + group;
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
  return pinned(f32x4.splat(<f32>field(tile, index)));
}

function sumOverViews(start: v128, x: v128, y: v128, tile: usize, views: usize, endView: usize): v128 {
  const isPlanar = field(tile, Tile.Lines) === 1;
  const lineBytes = pinned(i32x4.splat(<i32>field(tile, Tile.Lines) * 4));
  const z = field(tile, Tile.Z) + field(tile, Tile.FirstSlice) * field(tile, Tile.ZPerSlice);
  const rise = pinned(f32x4.splat(<f32>(z * field(tile, Tile.LinesPerLength))));
  const firstLine = tileLanes(tile, Tile.FirstLine);
  const columnsPerLength = tileLanes(tile, Tile.ColumnsPerLength);
  const inverseDistance = tileLanes(tile, Tile.InverseSourceDistance);
  const one = pinned(f32x4.splat(1));
  const twoTo23 = pinned(f32x4.splat(8388608));
  let sum = start;
  for (let view = views; view < endView; view += viewBytes) {
    const cosine = viewLanes(view, View.Cosine);
    const sine = viewLanes(view, View.Sine);
    const zoom = f32x4.div(one, f32x4.sub(one, f32x4.mul(multiplyAdd(x, cosine, f32x4.mul(y, sine)), inverseDistance)));
    const side = f32x4.mul(f32x4.sub(f32x4.mul(y, cosine), f32x4.mul(x, sine)), columnsPerLength);
    const u = multiplyAdd(side, zoom, viewLanes(view, View.CentreColumn));
    const columnShare = f32x4.sub(u, f32x4.floor(u));
    const column = i32x4.add(
      viewLanes(view, View.Address),
      i32x4.mul(wholeToInteger(f32x4.floor(u), twoTo23), lineBytes),
    );
    let value: v128;
    if (isPlanar) {
      value = inline.always(interpolateAt(column, columnShare));
    } else {
      const v = multiplyAdd(rise, zoom, f32x4.sub(viewLanes(view, View.CentreLine), firstLine));
      const lineShare = f32x4.sub(v, f32x4.floor(v));
      const left = i32x4.add(column, i32x4.shl(wholeToInteger(f32x4.floor(v), twoTo23), 2));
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
