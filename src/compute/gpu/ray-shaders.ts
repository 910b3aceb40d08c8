// Joseph's projector and its exact transpose, as `kernels/joseph.ts` has them, for the rows `firstY` to `endY` of a volume.
import { defineShader } from './shader';

/** Floats for each view in the buffer `poses`, in the order of the shaders' `Pose`. */
export const rayPoseLength = 10;

const parameters = [
  ...(['width', 'firstY', 'endY', 'depth', 'viewCount', 'columns', 'rows'] as const),
  ...(['distance', 'isCurved', 'columnPitch', 'rowPitch', 'millimetresPerSlice', 'nearestShare'] as const),
];

const tracing = /* wgsl */ `
  // The foot is where the central ray passes the grid's middle, toFoot mm from the source. Counting from there, and
  // not from a distant source, keeps single precision enough.
  struct Pose { foot: vec2<f32>, z: f32, ahead: vec2<f32>, side: vec2<f32>, firstU: f32, firstV: f32, toFoot: f32 }

  // The rays of one detector column. In start, x lies along their main axis and y across it.
  struct Ray { isAlongX: bool, start: vec2<f32>, slope: f32, share: f32, sharePerStep: f32, stepLength: f32, run: f32 }

  fn poseOf(view: u32) -> Pose {
    let at = ${rayPoseLength}u * view;
    return Pose(vec2(poses[at], poses[at + 1u]), poses[at + 2u], vec2(poses[at + 3u], poses[at + 4u]),
      vec2(poses[at + 5u], poses[at + 6u]), poses[at + 7u], poses[at + 8u], poses[at + 9u]);
  }

  // By Taylor's series, since WGSL promises only 11 bits of its own.
  fn cosineAndSine(angle: f32) -> vec2<f32> {
    var sums = vec2(1.0);
    for (var n = 12.0; n > 0.0; n -= 2.0) { sums = 1.0 - sums * angle * angle / (n * vec2(n - 1.0, n + 1.0)); }
    return sums * vec2(1.0, angle);
  }

  fn trace(pose: Pose, column: f32) -> Ray {
    let u = pose.firstU + column * given.columnPitch;
    let isParallel = given.distance == 0.0;
    var toDetector = select(vec2(given.distance, u), vec2(1.0, 0.0), isParallel);
    if (!isParallel && given.isCurved != 0.0) { toDetector = given.distance * cosineAndSine(u / given.distance); }
    let share = select(pose.toFoot / toDetector.x, 1.0, isParallel);
    let start = pose.foot + pose.side * select(share * toDetector.y, u, isParallel);
    let inVoxels = toDetector.x * pose.ahead + toDetector.y * pose.side;
    let isAlongX = abs(inVoxels.x) >= abs(inVoxels.y);
    let way = select(inVoxels.yx, inVoxels, isAlongX);
    let run = length(toDetector);
    return Ray(isAlongX, select(start.yx, start, isAlongX), way.y / way.x, share, select(1.0 / way.x, 0.0, isParallel),
      run / abs(way.x), run);
  }

  fn isPlanar() -> bool { return given.depth == 1.0 && given.rows == 1.0; }

  // The millimetres of one step of a ray that rises by v slices on its way to the detector.
  fn stepLengthOf(ray: Ray, v: f32) -> f32 {
    let rise = select(v * given.millimetresPerSlice / ray.run, 0.0, given.distance == 0.0 || isPlanar());
    return ray.stepLength * sqrt(1.0 + rise * rise);
  }`;

/** One thread adds to each ray. */
export const projectShader = defineShader({
  parameters,
  reads: ['poses', 'volume'],
  writes: 'rays',
  source: /* wgsl */ `${tracing}
    fn alongZ(place: vec2<f32>, z: f32) -> f32 {
      if (place.x < 0.0 || place.x >= given.width || place.y < given.firstY || place.y >= given.endY) { return 0.0; }
      let bottom = (u32(place.y - given.firstY) * u32(given.width) + u32(place.x)) * u32(given.depth);
      let below = floor(z);
      let lower = select(0.0, volume[bottom + u32(max(below, 0.0))], below >= 0.0);
      let upper = select(0.0, volume[bottom + u32(min(below + 1.0, given.depth - 1.0))], below + 1.0 < given.depth);
      return mix(lower, upper, z - below);
    }

    fn compute(index: u32) {
      let rows = u32(given.rows);
      let columns = u32(given.columns);
      let pose = poseOf(index / rows / columns);
      let ray = trace(pose, f32(index / rows % columns));
      let v = pose.firstV + f32(index % rows) * given.rowPitch;
      let planes = select(vec2(given.firstY, given.endY), vec2(0.0, given.width), ray.isAlongX);
      var sum = 0.0;
      for (var plane = planes.x; plane < planes.y; plane += 1.0) {
        let steps = plane - ray.start.x;
        let share = ray.share + steps * ray.sharePerStep;
        let z = select(pose.z + share * v, 0.0, isPlanar());
        if (share < given.nearestShare || z <= -1.0 || z >= given.depth) { continue; }
        let across = ray.start.y + steps * ray.slope;
        let near = vec2(plane, floor(across));
        let far = near + vec2(0.0, 1.0);
        sum += mix(alongZ(select(near.yx, near, ray.isAlongX), z), alongZ(select(far.yx, far, ray.isAlongX), z), fract(across));
      }
      rays[index] += sum * stepLengthOf(ray, v);
    }`,
});

/** One thread adds to each voxel, from all rays that pass within a voxel of it. */
export const transposeShader = defineShader({
  parameters,
  reads: ['poses', 'rays'],
  writes: 'volume',
  source: /* wgsl */ `${tracing}
    // The least and the greatest column of the four neighbours of a voxel.
    fn shadowOf(pose: Pose, place: vec2<f32>) -> vec2<f32> {
      let x = place.x - pose.foot.x + vec4(-1.0, 1.0, 0.0, 0.0);
      let y = place.y - pose.foot.y + vec4(0.0, 0.0, -1.0, 1.0);
      let area = pose.ahead.x * pose.side.y - pose.ahead.y * pose.side.x;
      var u = (y * pose.ahead.x - x * pose.ahead.y) / area;
      if (given.distance != 0.0) {
        let ahead = pose.toFoot + (x * pose.side.y - y * pose.side.x) / area;
        if (any(ahead <= vec4(0.0))) { return vec2(0.0, given.columns); }
        u = given.distance * select(u / ahead, atan(u / ahead), given.isCurved != 0.0);
      }
      let bounds = vec2(min(min(u.x, u.y), min(u.z, u.w)), max(max(u.x, u.y), max(u.z, u.w)));
      return (bounds - pose.firstU) / given.columnPitch + vec2(-0.5, 0.5) * given.isCurved;
    }

    fn alongRows(pose: Pose, ray: Ray, start: u32, share: f32, z: f32) -> f32 {
      if (isPlanar()) { return rays[start] * ray.stepLength; }
      let bounds = ((z - pose.z + vec2(-1.0, 1.0)) / share - pose.firstV) / given.rowPitch;
      var sum = 0.0;
      for (var row = max(0.0, ceil(bounds.x)); row <= min(given.rows - 1.0, bounds.y); row += 1.0) {
        let v = pose.firstV + row * given.rowPitch;
        sum += rays[start + u32(row)] * max(0.0, 1.0 - abs(pose.z + share * v - z)) * stepLengthOf(ray, v);
      }
      return sum;
    }

    fn compute(index: u32) {
      let depth = u32(given.depth);
      let width = u32(given.width);
      let place = vec2(f32(index / depth % width), given.firstY + f32(index / depth / width));
      var sum = 0.0;
      for (var view = 0u; view < u32(given.viewCount); view++) {
        let pose = poseOf(view);
        let shadow = shadowOf(pose, place);
        for (var column = max(0.0, ceil(shadow.x)); column <= min(given.columns - 1.0, shadow.y); column += 1.0) {
          let ray = trace(pose, column);
          let way = select(place.yx, place, ray.isAlongX) - ray.start;
          let weight = 1.0 - abs(way.x * ray.slope - way.y);
          let share = ray.share + way.x * ray.sharePerStep;
          if (weight <= 0.0 || share < given.nearestShare) { continue; }
          let start = (view * u32(given.columns) + u32(column)) * u32(given.rows);
          sum += weight * alongRows(pose, ray, start, share, f32(index % depth));
        }
      }
      volume[index] += sum;
    }`,
});
