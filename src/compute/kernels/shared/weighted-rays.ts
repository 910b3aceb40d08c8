// Follows the rays through four columns of voxels at once. `weighted-backprojector.ts` fills the records.
import { Constant, constant } from './constants';
import { field, toInteger } from './records';
import { Tile, xAt, yAt } from './tile';
import { multiplyAdd } from './vectors';

/** What follows the usual record of a tile. */
export enum Path {
  Weighting,
  IsCurved,
  /** The angle from the first view of an arc to the last. */
  Arc,
  /** Slices for each radian of a helix. It is negative for a left-handed one. */
  Rise,
  /** Half the width of the window's soft edge, in lines. */
  Softness,
  /** The directions of the source at the two ends of an arc. */
  FirstCosine,
  FirstSine,
  LastCosine,
  LastSine,
}

export function pathField(tile: usize, index: i32): f64 {
  return field(tile, Tile.Fields + index);
}

export enum Weighting {
  /** @public The plain case: the host picks it by its number, and no branch names it. */
  Distance,
  DistanceSquared,
  Chords,
  PiInterval,
  Window,
}

/** The record of a view: floats, and an integer at the end. */
export enum View {
  Cosine,
  Sine,
  CentreColumn,
  CentreLine,
  /** The angles that the view stands for, counted from the path's start. */
  From,
  To,
  /** The fractional slice of the whole grid that is level with the source. */
  SourceSlice,
  Address,
  Fields,
}

/** The record of four columns of voxels, as vectors. Lengths are in source distances, and heights in the tile's slices. */
export enum Quad {
  X,
  Y,
  Inside,
  /** Where the chord from the arc's first point through the voxel ends, and where that to its last point starts. */
  ChordEnd,
  ChordStart,
  /** The rest belongs to one view. */
  Column,
  Weight,
  /** The line of the tile's first slice, and the lines from slice to slice. */
  Line,
  Step,
  /** The edges of the Tam-Danielsson window, and how far the weight's slope reaches to either side of each. */
  Bottom,
  Top,
  BottomReach,
  TopReach,
  /** One over each reach. */
  BottomSlope,
  TopSlope,
  Fields,
}

export function lanesOf(quad: usize, index: i32): v128 {
  return v128.load(quad + <usize>index * 16);
}

function setLanes(quad: usize, index: i32, lanes: v128): void {
  v128.store(quad + <usize>index * 16, lanes);
}

export function viewLanes(view: usize, index: i32): v128 {
  return v128.load32_splat(view + <usize>index * 4);
}

function all(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

export function clampLanes(values: v128, least: v128, most: v128): v128 {
  return f32x4.pmin(f32x4.pmax(values, least), most);
}

/** The odd terms of the arctangent on [−1, 1], from the highest: 4.4.49 of Abramowitz and Stegun (1964). */
const arctangentTerms = memory.data<f32>([
  0.0028662257, -0.0161657367, 0.0429096138, -0.07528964, 0.1065626393, -0.1420889944, 0.1999355085, -0.3333314528, 1,
]);

/** The angle of a ray of the given length, by way of the tangent of its half. */
function fanAngle(side: v128, depth: v128, length: v128): v128 {
  const half = f32x4.div(side, f32x4.add(depth, length));
  const square = f32x4.mul(half, half);
  let sum = v128.load32_splat(arctangentTerms);
  for (let term = 4; term < 36; term += 4) sum = multiplyAdd(square, sum, v128.load32_splat(arctangentTerms + term));
  return f32x4.mul(f32x4.add(half, half), sum);
}

function lengthOf(side: v128, depth: v128): v128 {
  return f32x4.sqrt(multiplyAdd(side, side, f32x4.mul(depth, depth)));
}

function depthOf(quad: usize, cosine: v128, sine: v128): v128 {
  return f32x4.sub(
    constant(Constant.One),
    multiplyAdd(lanesOf(quad, Quad.X), cosine, f32x4.mul(lanesOf(quad, Quad.Y), sine)),
  );
}

function sideOf(quad: usize, cosine: v128, sine: v128): v128 {
  return f32x4.sub(f32x4.mul(lanesOf(quad, Quad.Y), cosine), f32x4.mul(lanesOf(quad, Quad.X), sine));
}

/** Twice the fan angle of the four voxels, seen from the source of a view. */
function doubleFanAngle(quad: usize, cosine: f64, sine: f64): v128 {
  const side = sideOf(quad, all(cosine), all(sine));
  const depth = depthOf(quad, all(cosine), all(sine));
  return f32x4.mul(all(2), fanAngle(side, depth, lengthOf(side, depth)));
}

/** Fills the part of a quad that no view changes. It gives false if all four columns lie outside the field of view. */
export function placeQuad(quad: usize, tile: usize, column: i32, row: i32): bool {
  const lanes = f32x4(0, 1, 2, 3);
  const x = multiplyAdd(lanes, all(field(tile, Tile.XPerColumn)), all(xAt(tile, column, row)));
  const y = multiplyAdd(lanes, all(field(tile, Tile.YPerColumn)), all(yAt(tile, column, row)));
  const inside = f32x4.le(multiplyAdd(x, x, f32x4.mul(y, y)), all(field(tile, Tile.RadiusSquared)));
  const scale = v128.and(all(field(tile, Tile.InverseSourceDistance)), inside);
  setLanes(quad, Quad.X, f32x4.mul(x, scale));
  setLanes(quad, Quad.Y, f32x4.mul(y, scale));
  setLanes(quad, Quad.Inside, inside);
  if (toInteger(pathField(tile, Path.Weighting)) === Weighting.Chords) {
    const first = doubleFanAngle(quad, pathField(tile, Path.FirstCosine), pathField(tile, Path.FirstSine));
    const last = doubleFanAngle(quad, pathField(tile, Path.LastCosine), pathField(tile, Path.LastSine));
    setLanes(quad, Quad.ChordEnd, f32x4.sub(all(Math.PI), first));
    setLanes(quad, Quad.ChordStart, f32x4.sub(all(pathField(tile, Path.Arc) - Math.PI), last));
  }
  return v128.any_true(inside);
}

/** Fills the part of a quad that belongs to a view. */
export function traceQuad(quad: usize, tile: usize, view: usize): void {
  const weighting = toInteger(pathField(tile, Path.Weighting));
  const isCurved = pathField(tile, Path.IsCurved) !== 0;
  const isHelical = weighting >= Weighting.PiInterval;
  const side = sideOf(quad, viewLanes(view, View.Cosine), viewLanes(view, View.Sine));
  const depth = depthOf(quad, viewLanes(view, View.Cosine), viewLanes(view, View.Sine));
  let zoom = f32x4.div(constant(Constant.One), depth);
  const slope = f32x4.mul(side, zoom);
  let angle = slope;
  if (isCurved || isHelical) {
    const length = lengthOf(side, depth);
    angle = inline.always(fanAngle(side, depth, length));
    if (isCurved) zoom = f32x4.div(constant(Constant.One), length);
  }
  const columnsPerRadian = all(field(tile, Tile.ColumnsPerLength) / field(tile, Tile.InverseSourceDistance));
  setLanes(
    quad,
    Quad.Column,
    multiplyAdd(isCurved ? angle : slope, columnsPerRadian, viewLanes(view, View.CentreColumn)),
  );

  const step = f32x4.mul(zoom, all(field(tile, Tile.ZPerSlice) * field(tile, Tile.LinesPerLength)));
  const source = f32x4.sub(viewLanes(view, View.SourceSlice), all(field(tile, Tile.FirstSlice)));
  const centre = f32x4.sub(viewLanes(view, View.CentreLine), all(field(tile, Tile.FirstLine)));
  setLanes(quad, Quad.Step, step);
  setLanes(quad, Quad.Line, f32x4.sub(centre, f32x4.mul(source, step)));

  const span = f32x4.sub(viewLanes(view, View.To), viewLanes(view, View.From));
  let weight = span;
  if (weighting === Weighting.DistanceSquared) weight = f32x4.mul(span, zoom);
  if (weighting === Weighting.Chords) {
    const early = clampLanes(
      f32x4.sub(lanesOf(quad, Quad.ChordEnd), viewLanes(view, View.From)),
      constant(Constant.Zero),
      span,
    );
    const late = clampLanes(
      f32x4.sub(viewLanes(view, View.To), lanesOf(quad, Quad.ChordStart)),
      constant(Constant.Zero),
      span,
    );
    weight = f32x4.mul(f32x4.add(early, late), constant(Constant.Half));
  }
  setLanes(quad, Quad.Weight, v128.and(f32x4.mul(weight, zoom), lanesOf(quad, Quad.Inside)));
  if (isHelical) inline.always(traceWindow(quad, tile, source, depth, slope, angle, span));
}

/**
 * With h the rise, t = tan α and q = depth (1 + t²), the window's edges lie h q (π/2 ∓ α) above and below the source.
 * They climb by h (2 − q)(1 ∓ t (π/2 ∓ α)) for each radian, which turns a height into views from the π-interval's end.
 */
function traceWindow(quad: usize, tile: usize, source: v128, depth: v128, slope: v128, angle: v128, span: v128): void {
  const hand = all(copysign<f64>(1, pathField(tile, Path.Rise)));
  const rise = all(abs(pathField(tile, Path.Rise)));
  const stretch = f32x4.mul(depth, multiplyAdd(slope, slope, constant(Constant.One)));
  const above = f32x4.sub(all(Math.PI / 2), f32x4.mul(angle, hand));
  const below = multiplyAdd(angle, hand, all(Math.PI / 2));
  const height = f32x4.mul(rise, stretch);
  setLanes(quad, Quad.Top, multiplyAdd(height, above, source));
  setLanes(quad, Quad.Bottom, f32x4.sub(source, f32x4.mul(height, below)));
  if (toInteger(pathField(tile, Path.Weighting)) === Weighting.Window) {
    const reach = f32x4.div(all(pathField(tile, Path.Softness)), lanesOf(quad, Quad.Step));
    setReaches(quad, reach, reach);
    return;
  }
  const climb = f32x4.mul(f32x4.mul(rise, span), f32x4.sub(all(2), stretch));
  const lean = f32x4.mul(slope, hand);
  setReaches(
    quad,
    f32x4.mul(climb, multiplyAdd(lean, below, constant(Constant.One))),
    f32x4.mul(climb, f32x4.sub(constant(Constant.One), f32x4.mul(lean, above))),
  );
}

function setReaches(quad: usize, bottom: v128, top: v128): void {
  setLanes(quad, Quad.BottomReach, bottom);
  setLanes(quad, Quad.TopReach, top);
  setLanes(quad, Quad.BottomSlope, f32x4.div(constant(Constant.One), bottom));
  setLanes(quad, Quad.TopSlope, f32x4.div(constant(Constant.One), top));
}

/** With ½, an edge's weight is the integral of a triangle, which ends a π-interval between two views. With 0 it is straight. */
export function bendOf(tile: usize): v128 {
  return constant(toInteger(pathField(tile, Path.Weighting)) === Weighting.PiInterval ? Constant.Half : Constant.Zero);
}

/** It is ½ on an edge of the window, and reaches 0 outside it and 1 inside it. */
export function windowWeight(
  slices: v128,
  bottom: v128,
  top: v128,
  bottomSlope: v128,
  topSlope: v128,
  bend: v128,
): v128 {
  const depth = f32x4.pmin(
    f32x4.mul(f32x4.sub(slices, bottom), bottomSlope),
    f32x4.mul(f32x4.sub(top, slices), topSlope),
  );
  const within = clampLanes(depth, constant(Constant.MinusOne), constant(Constant.One));
  const slope = multiplyAdd(bend, f32x4.sub(constant(Constant.One), f32x4.abs(within)), constant(Constant.Half));
  return multiplyAdd(within, slope, constant(Constant.Half));
}
