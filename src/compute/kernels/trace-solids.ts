// Exact chords of straight lines through ellipsoids, cylinders and boxes.
//
// Rays are six planes of `stride` floats: a point's x, y, z, then a unit direction's. Their count is a multiple of 4.

import {
  addsAt,
  centreAt,
  densityAt,
  dot,
  enter,
  intersect,
  leave,
  loadRays,
  materialAt,
  radiusAt,
  solidBytes,
} from './solids/intersect';
import { largestLane, sumOfLanes } from './solids/lanes';

export { transmit } from './solids/transmit';

/** Neighbouring rays are culled together. */
const bundleRays = 96;
/** A hit is the entry and the exit of four rays, and the solid's address. */
const hitBytes: usize = 48;

/**
 * Writes each ray's path length in each material, times the solids' densities, as [ray][material].
 * A later solid displaces the earlier ones, unless it adds. `scratch` holds 16 floats for each solid.
 */
export function chords(
  rays: usize,
  stride: i32,
  solids: usize,
  solidCount: i32,
  materials: i32,
  scratch: usize,
  lengths: usize,
): void {
  const candidates = scratch;
  const covered = candidates + <usize>solidCount * 4;
  const hits = covered + <usize>solidCount * 8;
  memory.fill(lengths, 0, <usize>(stride * materials * 4));
  for (let first = 0; first < stride; first += bundleRays) {
    const end = min(first + bundleRays, stride);
    const candidateCount = cull(rays, stride, first, end, solids, solidCount, candidates);
    for (let ray = first; ray < end && candidateCount > 0; ray += 4) {
      loadRays(rays, stride, ray);
      const hitsEnd = collectHits(candidates, candidateCount, hits);
      for (let lane = 0; lane < 4; lane++) {
        addVisibleLengths(hits, hitsEnd, <usize>lane * 4, covered, lengths + <usize>((ray + lane) * materials * 4));
      }
    }
  }
}

/**
 * Writes the mean value in each of a row of voxels, from four rays with four samples a voxel, `step` apart.
 * A solid's value is its density times its material's entry in `values`. `samples` holds 16 floats for each voxel.
 */
export function paint(
  rays: usize,
  solids: usize,
  solidCount: i32,
  values: usize,
  step: f32,
  voxelCount: i32,
  samples: usize,
  voxels: usize,
): void {
  memory.fill(samples, 0, <usize>voxelCount * 64);
  loadRays(rays, 4, 0);
  for (let index = 0; index < solidCount; index++) {
    const solid = solids + <usize>index * solidBytes;
    intersect(solid);
    const hit = f32x4.lt(enter, leave);
    if (!v128.any_true(hit)) continue;
    const material = <usize>load<f32>(solid, materialAt);
    const value = f32x4.splat(load<f32>(solid, densityAt) * load<f32>(values + material * 4));
    const adds = load<f32>(solid, addsAt) > 0;
    const first = <i32>max<f32>(0, -largestLane(v128.bitselect(f32x4.neg(enter), f32x4.splat(-Infinity), hit)) / step);
    const end = <i32>min(<f32>voxelCount * 4, largestLane(v128.and(leave, hit)) / step + 1);
    for (let sample = first; sample < end; sample++) {
      const distance = f32x4.splat(<f32>sample * step);
      const inside = v128.and(f32x4.le(enter, distance), f32x4.lt(distance, leave));
      const address = samples + <usize>sample * 16;
      const before = v128.load(address);
      v128.store(address, v128.bitselect(adds ? f32x4.add(before, value) : value, before, inside));
    }
  }
  for (let voxel: usize = 0; voxel < <usize>voxelCount; voxel++) {
    const own = samples + voxel * 64;
    const sum = f32x4.add(
      f32x4.add(v128.load(own), v128.load(own, 16)),
      f32x4.add(v128.load(own, 32), v128.load(own, 48)),
    );
    store<f32>(voxels + voxel * 4, inline.always(sumOfLanes(sum)) / 16);
  }
}

/** Lists the solids whose bounding spheres a bundle of rays may touch, the last solid first. */
function cull(rays: usize, stride: i32, first: i32, end: i32, solids: usize, solidCount: i32, candidates: usize): i32 {
  const plane = <usize>stride * 4;
  const middle = rays + <usize>((first + end) / 2) * 4;
  const pointSpread = spread(rays, plane, first, end, middle);
  const directionSpread = spread(rays + 3 * plane, plane, first, end, middle + 3 * plane);
  let count = 0;
  for (let index = solidCount - 1; index >= 0; index--) {
    const solid = solids + <usize>index * solidBytes;
    const x = load<f32>(solid, centreAt) - load<f32>(middle);
    const y = load<f32>(solid, centreAt + 4) - load<f32>(middle + plane);
    const z = load<f32>(solid, centreAt + 8) - load<f32>(middle + 2 * plane);
    const along =
      x * load<f32>(middle + 3 * plane) + y * load<f32>(middle + 4 * plane) + z * load<f32>(middle + 5 * plane);
    const squared = x * x + y * y + z * z;
    const near = load<f32>(solid, radiusAt) + pointSpread;
    const reach = near + (sqrt(squared) + near) * directionSpread;
    if (squared * 0.99999 - along * along <= reach * reach) store<usize>(candidates + <usize>(4 * count++), solid);
  }
  return count;
}

/** The largest distance of some vectors, held in three planes, from the one at `middle`. */
function spread(vectors: usize, plane: usize, first: i32, end: i32, middle: usize): f32 {
  let largest = f32x4.splat(0);
  for (let ray = first; ray < end; ray += 4) {
    const address = vectors + <usize>ray * 4;
    const x = f32x4.sub(v128.load(address), v128.load32_splat(middle));
    const y = f32x4.sub(v128.load(address + plane), v128.load32_splat(middle + plane));
    const z = f32x4.sub(v128.load(address + 2 * plane), v128.load32_splat(middle + 2 * plane));
    largest = f32x4.pmax(largest, inline.always(dot(x, y, z, x, y, z)));
  }
  return sqrt(largestLane(largest));
}

function collectHits(candidates: usize, count: i32, hits: usize): usize {
  for (let index = 0; index < count; index++) {
    const solid = load<usize>(candidates + <usize>index * 4);
    inline.always(intersect(solid));
    if (!v128.any_true(f32x4.lt(enter, leave))) continue;
    v128.store(hits, enter);
    v128.store(hits, leave, 16);
    store<usize>(hits, solid, 32);
    hits += hitBytes;
  }
  return hits;
}

/** Walks one ray's hits from the last solid to the first. `covered` lists the disjoint stretches that are taken. */
function addVisibleLengths(hits: usize, hitsEnd: usize, lane: usize, covered: usize, lengths: usize): void {
  let coveredEnd = covered;
  for (let hit = hits; hit < hitsEnd; hit += hitBytes) {
    const start = load<f32>(hit + lane);
    const end = load<f32>(hit + lane, 16);
    if (end <= start) continue;
    const solid = load<usize>(hit, 32);
    const displaces = load<f32>(solid, addsAt) === 0;
    let visible = end - start;
    let joinedStart = start;
    let joinedEnd = end;
    for (let stretch = coveredEnd; stretch > covered; ) {
      stretch -= 8;
      const from = load<f32>(stretch);
      const to = load<f32>(stretch, 4);
      if (to < start || from > end) continue;
      visible -= min(to, end) - max(from, start);
      if (!displaces) continue;
      if (from < joinedStart) joinedStart = from;
      if (to > joinedEnd) joinedEnd = to;
      coveredEnd -= 8;
      store<u64>(stretch, load<u64>(coveredEnd));
    }
    if (displaces) {
      store<f32>(coveredEnd, joinedStart);
      store<f32>(coveredEnd, joinedEnd, 4);
      coveredEnd += 8;
    }
    const total = lengths + <usize>load<f32>(solid, materialAt) * 4;
    store<f32>(total, load<f32>(total) + visible * load<f32>(solid, densityAt));
  }
}
