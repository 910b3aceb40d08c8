// What the backprojection kernels share.
import { field } from './records';
import { blend, firstOfPairs, loadPairs, secondOfPairs } from './vectors';

/** The record of a tile, as doubles. Lengths are in the volume's unit, and z counts from the source's plane. */
export enum Tile {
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
  Fields,
}

export function xAt(tile: usize, column: i32, row: i32): f64 {
  return field(tile, Tile.X) + <f64>column * field(tile, Tile.XPerColumn) + <f64>row * field(tile, Tile.XPerRow);
}

export function yAt(tile: usize, column: i32, row: i32): f64 {
  return field(tile, Tile.Y) + <f64>column * field(tile, Tile.YPerColumn) + <f64>row * field(tile, Tile.YPerRow);
}

/** Whole floats from 0 to 2²³ as integers. Adding 2²³ leaves just that number in the mantissa. */
export function wholeToInteger(whole: v128, twoTo23: v128): v128 {
  return v128.xor(f32x4.add(whole, twoTo23), twoTo23);
}

/** For each lane, the value that lies `share` of the way from the float at its address to the next. */
export function interpolateAt(addresses: v128, share: v128): v128 {
  const a = loadPairs(i32x4.extract_lane(addresses, 0), i32x4.extract_lane(addresses, 1));
  const b = loadPairs(i32x4.extract_lane(addresses, 2), i32x4.extract_lane(addresses, 3));
  return blend(firstOfPairs(a, b), secondOfPairs(a, b), share);
}
