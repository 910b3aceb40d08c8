// Line integrals through a volume, by trilinear samples at equal steps. Rays are laid out as in trace-solids.ts.

/**
 * The volume is [z][y][x] with a border of zeros, which the sizes count, and its middle lies at the origin.
 * Rays, spacings and `step` share one unit of length.
 */
export function march(
  rays: usize,
  stride: i32,
  voxels: usize,
  sizeX: i32,
  sizeY: i32,
  sizeZ: i32,
  spacingX: f32,
  spacingY: f32,
  spacingZ: f32,
  step: f32,
  integrals: usize,
): void {
  const plane = <usize>stride * 4;
  const rowBytes = <usize>sizeX * 4;
  const sliceBytes = rowBytes * <usize>sizeY;
  const spacing = f32x4(spacingX, spacingY, spacingZ, 1);
  const last = f32x4(<f32>(sizeX - 1), <f32>(sizeY - 1), <f32>(sizeZ - 1), 2);
  const lastCell = f32x4.mul(last, f32x4.splat(0.999999));
  for (let ray = 0; ray < stride; ray++) {
    const address = rays + <usize>ray * 4;
    const point = f32x4.add(f32x4.div(vectorAt(address, plane), spacing), f32x4.mul(last, f32x4.splat(0.5)));
    const slope = f32x4.add(f32x4.div(vectorAt(address + 3 * plane, plane), spacing), f32x4.splat(1e-20));
    const low = f32x4.div(f32x4.neg(point), slope);
    const high = f32x4.div(f32x4.sub(last, point), slope);
    const near = f32x4.pmin(low, high);
    const far = f32x4.pmax(low, high);
    const enter = max(max(f32x4.extract_lane(near, 0), f32x4.extract_lane(near, 1)), f32x4.extract_lane(near, 2));
    const leave = min(min(f32x4.extract_lane(far, 0), f32x4.extract_lane(far, 1)), f32x4.extract_lane(far, 2));
    const steps = leave > enter ? <i32>ceil((leave - enter) / step) : 0;
    const length = steps > 0 ? (leave - enter) / <f32>steps : 0;
    let sum: f32 = 0;
    for (let index = 0; index < steps; index++) {
      const place = f32x4.add(point, f32x4.mul(slope, f32x4.splat(enter + (<f32>index + 0.5) * length)));
      const inside = f32x4.pmin(f32x4.pmax(place, f32x4.splat(0)), lastCell);
      sum += inline.always(sample(voxels, rowBytes, sliceBytes, inside));
    }
    store<f32>(integrals + <usize>ray * 4, sum * length);
  }
}

function vectorAt(address: usize, plane: usize): v128 {
  return f32x4(load<f32>(address), load<f32>(address + plane), load<f32>(address + 2 * plane), 0);
}

function sample(voxels: usize, rowBytes: usize, sliceBytes: usize, place: v128): f32 {
  const cell = i32x4.trunc_sat_f32x4_s(place);
  const share = f32x4.sub(place, f32x4.convert_i32x4_s(cell));
  const corner =
    voxels +
    <usize>i32x4.extract_lane(cell, 0) * 4 +
    <usize>i32x4.extract_lane(cell, 1) * rowBytes +
    <usize>i32x4.extract_lane(cell, 2) * sliceBytes;
  const below = v128.load64_lane(corner + rowBytes, v128.load64_zero(corner), 1);
  const above = v128.load64_lane(corner + sliceBytes + rowBytes, v128.load64_zero(corner + sliceBytes), 1);
  const square = f32x4.add(below, f32x4.mul(f32x4.sub(above, below), f32x4.shuffle(share, share, 2, 2, 2, 2)));
  const behind = f32x4.shuffle(square, square, 2, 3, 2, 3);
  const line = f32x4.add(square, f32x4.mul(f32x4.sub(behind, square), f32x4.shuffle(share, share, 1, 1, 1, 1)));
  const left = f32x4.extract_lane(line, 0);
  return left + (f32x4.extract_lane(line, 1) - left) * f32x4.extract_lane(share, 0);
}
