// A solid is a record of 20 floats. Its three rows map an offset from its centre into a space where it spans −1 to 1.
export const solidBytes: usize = 80;
const rowsAt: usize = 0;
export const centreAt: usize = 36;
export const radiusAt: usize = 48;
const shapeAt: usize = 52;
export const materialAt: usize = 56;
export const densityAt: usize = 60;
export const addsAt: usize = 64;

const ellipsoid: f32 = 0;
const cylinder: f32 = 1;

/** Four rays, and what `intersect` leaves: where they enter and leave the solid. A miss has `leave <= enter`. */
let pointX = f32x4.splat(0);
let pointY = f32x4.splat(0);
let pointZ = f32x4.splat(0);
let directionX = f32x4.splat(0);
let directionY = f32x4.splat(0);
let directionZ = f32x4.splat(0);
export let enter = f32x4.splat(0);
export let leave = f32x4.splat(0);

export function loadRays(rays: usize, stride: i32, ray: i32): void {
  const address = rays + <usize>ray * 4;
  const plane = <usize>stride * 4;
  pointX = v128.load(address);
  pointY = v128.load(address + plane);
  pointZ = v128.load(address + 2 * plane);
  directionX = v128.load(address + 3 * plane);
  directionY = v128.load(address + 4 * plane);
  directionZ = v128.load(address + 5 * plane);
}

export function intersect(solid: usize): void {
  const offsetX = f32x4.sub(pointX, v128.load32_splat(solid, centreAt));
  const offsetY = f32x4.sub(pointY, v128.load32_splat(solid, centreAt + 4));
  const offsetZ = f32x4.sub(pointZ, v128.load32_splat(solid, centreAt + 8));
  const x = inline.always(timesRow(solid + rowsAt, offsetX, offsetY, offsetZ));
  const y = inline.always(timesRow(solid + rowsAt + 12, offsetX, offsetY, offsetZ));
  const z = inline.always(timesRow(solid + rowsAt + 24, offsetX, offsetY, offsetZ));
  const slopeX = inline.always(timesRow(solid + rowsAt, directionX, directionY, directionZ));
  const slopeY = inline.always(timesRow(solid + rowsAt + 12, directionX, directionY, directionZ));
  const slopeZ = inline.always(timesRow(solid + rowsAt + 24, directionX, directionY, directionZ));
  const shape = load<f32>(solid, shapeAt);
  if (shape === ellipsoid) {
    inline.always(enterBall(x, y, z, slopeX, slopeY, slopeZ));
    return;
  }
  if (shape === cylinder) {
    inline.always(enterBall(x, y, f32x4.splat(0), slopeX, slopeY, f32x4.splat(0)));
  } else {
    enter = f32x4.splat(-Infinity);
    leave = f32x4.splat(Infinity);
    inline.always(clipToSlab(x, slopeX));
    inline.always(clipToSlab(y, slopeY));
  }
  inline.always(clipToSlab(z, slopeZ));
}

/** Works from the point of closest approach, which keeps its digits where the quadratic formula would lose them. */
function enterBall(x: v128, y: v128, z: v128, slopeX: v128, slopeY: v128, slopeZ: v128): void {
  const speed = f32x4.pmax(inline.always(dot(slopeX, slopeY, slopeZ, slopeX, slopeY, slopeZ)), f32x4.splat(1e-30));
  const inverse = f32x4.div(f32x4.splat(1), speed);
  const closest = f32x4.neg(f32x4.mul(inline.always(dot(x, y, z, slopeX, slopeY, slopeZ)), inverse));
  const nearX = f32x4.add(x, f32x4.mul(closest, slopeX));
  const nearY = f32x4.add(y, f32x4.mul(closest, slopeY));
  const nearZ = f32x4.add(z, f32x4.mul(closest, slopeZ));
  const depth = f32x4.sub(f32x4.splat(1), inline.always(dot(nearX, nearY, nearZ, nearX, nearY, nearZ)));
  const half = f32x4.sqrt(f32x4.mul(f32x4.pmax(depth, f32x4.splat(0)), inverse));
  enter = f32x4.sub(closest, half);
  leave = f32x4.add(closest, half);
}

/** Keeps the stretch where `position + t · slope` lies between −1 and 1. */
function clipToSlab(position: v128, slope: v128): void {
  const tiny = f32x4.splat(1e-20);
  const inverse = f32x4.div(f32x4.splat(1), v128.bitselect(tiny, slope, f32x4.lt(f32x4.abs(slope), tiny)));
  const low = f32x4.mul(f32x4.sub(f32x4.splat(-1), position), inverse);
  const high = f32x4.mul(f32x4.sub(f32x4.splat(1), position), inverse);
  enter = f32x4.pmax(enter, f32x4.pmin(low, high));
  leave = f32x4.pmin(leave, f32x4.pmax(low, high));
}

function timesRow(row: usize, x: v128, y: v128, z: v128): v128 {
  return inline.always(dot(v128.load32_splat(row), v128.load32_splat(row, 4), v128.load32_splat(row, 8), x, y, z));
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}
