export const vertexShader = /* glsl */ `
out vec2 screen;
void main() {
  screen = position.xy;
  gl_Position = vec4(position.xy, 0.0, 1.0);
}`;

/**
 * Casts one parallel ray for each pixel. MODE is 0 for shaded, 1 for maximum intensity and 2 for an isosurface.
 * Positions are true lengths from the volume's middle, and values are scaled to the texture's range.
 */
export const fragmentShader = /* glsl */ `
precision highp sampler3D;
in vec2 screen;
out vec4 pixel;

uniform sampler3D voxels, peaks;
uniform sampler2D transfer, palette;
uniform vec3 textureStart, textureSpan, voxel, cell;
uniform vec3 target, right, up, toward, boxLow, boxHigh, focus;
uniform vec2 reach, window, transferRange;
uniform vec3 planeNormals[3], planeColours[3];
uniform bvec3 cuts;
uniform bool showsPlanes, isSharp;
uniform float stride, opacityDepth, threshold, pixelLength;

const float nowhere = 1e30;
const vec3 surfaceColour = vec3(0.89, 0.83, 0.74);
vec3 eye;

vec3 at(float depth) { return eye - depth * toward; }
float valueAt(vec3 point) { return textureLod(voxels, (point - textureStart) / textureSpan, 0.0).r; }

vec4 classify(float value) {
  return textureLod(transfer, vec2((value - transferRange.x) / (transferRange.y - transferRange.x), 0.5), 0.0);
}

/** The mean look of all values from one sample to the next, so that a narrow peak of opacity is never stepped over. */
vec4 classifyBetween(float before, float after) {
  float count = clamp(ceil(16.0 * abs(after - before) / (transferRange.y - transferRange.x)), 1.0, 12.0);
  vec4 sum = vec4(0.0);
  for (float i = 0.5; i < count; i++) {
    vec4 matter = classify(mix(before, after, i / count));
    sum += vec4(matter.rgb, 1.0) * matter.a;
  }
  return vec4(sum.rgb / max(sum.a, 1e-9), sum.a / count);
}

vec3 windowed(float value) {
  return textureLod(palette, vec2((value - window.x) / (window.y - window.x), 0.5), 0.0).rgb;
}

float nonZero(float value) { return abs(value) < 1e-6 ? 1e-6 : value; }
float depthOfPlane(int axis) { return dot(eye - focus, planeNormals[axis]) / nonZero(dot(toward, planeNormals[axis])); }
bool isInBox(vec3 point) { return all(greaterThanEqual(point, boxLow)) && all(lessThanEqual(point, boxHigh)); }

/** Whether a point lies in the part that is cut away, which is on the eye's side of every cutting plane. */
bool isCutAway(vec3 point) {
  for (int axis = 0; axis < 3; axis++) {
    if (cuts[axis] && dot(point - focus, planeNormals[axis]) * nonZero(dot(toward, planeNormals[axis])) < 0.0) return false;
  }
  return any(cuts);
}

vec3 normalAt(vec3 point) {
  vec3 slope = vec3(
    valueAt(point + vec3(voxel.x, 0, 0)) - valueAt(point - vec3(voxel.x, 0, 0)),
    valueAt(point + vec3(0, voxel.y, 0)) - valueAt(point - vec3(0, voxel.y, 0)),
    valueAt(point + vec3(0, 0, voxel.z)) - valueAt(point - vec3(0, 0, voxel.z))) * (voxel.x / voxel);
  if (dot(slope, slope) < 1e-8) return toward;
  return normalize(dot(slope, toward) > 0.0 ? slope : -slope);
}

vec3 lit(vec3 colour, vec3 normal) {
  vec3 key = normalize(0.8 * toward - 0.45 * right + 0.6 * up);
  vec3 fill = normalize(0.5 * toward + 0.8 * right - 0.2 * up);
  float shine = pow(max(dot(normal, normalize(key + toward)), 0.0), 48.0);
  vec3 light = vec3(0.2, 0.21, 0.24) + 0.76 * max(dot(normal, key), 0.0) + vec3(0.14, 0.17, 0.22) * max(dot(normal, fill), 0.0);
  return colour * light + 0.2 * shine;
}

/** Ambient occlusion: the share of some points above a surface that lie in the open. */
float openness(vec3 point, vec3 normal) {
  if (!isSharp) return 0.95;
  vec3 side = normalize(cross(normal, abs(normal.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0)));
  float blocked = 0.0;
  for (float i = 0.5; i < 32.0; i++) {
    float spread = sqrt(i / 36.0), turn = 2.39996 * i;
    vec3 direction = normal * sqrt(1.0 - spread * spread) + spread * (cos(turn) * side + sin(turn) * cross(normal, side));
    vec3 probe = point + direction * (2.0 * stride + 16.0 * opacityDepth * fract(0.7549 * i));
    if (!isInBox(probe) || isCutAway(probe)) continue;
    blocked += MODE == 2 ? step(threshold, valueAt(probe)) : classify(valueAt(probe)).a;
  }
  return 1.0 - 0.8 * blocked / 32.0;
}

/** How far the ray can go before it may meet a value above a floor. */
float clearDepth(vec3 point, float floorValue) {
  vec3 place = (point - textureStart) / cell;
  ivec3 index = clamp(ivec3(place), ivec3(0), textureSize(peaks, 0) - 1);
  if (texelFetch(peaks, index, 0).r > floorValue) return 0.0;
  vec3 direction = -vec3(nonZero(toward.x), nonZero(toward.y), nonZero(toward.z));
  vec3 exits = (vec3(index) + step(0.0, direction) - place) * cell / direction;
  return max(min(exits.x, min(exits.y, exits.z)), 0.0) + 0.02 * stride;
}

/** The depth at which the values rise through the threshold, within the last stride. */
float entryBefore(float depth) {
  float span = 0.5 * stride;
  depth -= span;
  for (int i = 0; i < 5; i++) {
    span *= 0.5;
    depth += valueAt(at(depth)) > threshold ? -span : span;
  }
  return depth + span;
}

/** A cut face shows the grey values, as its slice does. */
vec3 cutFace(vec3 colour, float value, vec3 normal) {
  return mix(windowed(value), colour, 0.18) * (0.72 + 0.28 * abs(dot(normal, toward)));
}

vec4 castMaximum(float near, float far) {
  float highest = window.x;
  for (float depth = near; depth < far && highest < window.y; ) {
    float clear = clearDepth(at(depth), highest);
    if (clear == 0.0) highest = max(highest, valueAt(at(depth)));
    depth += max(1.0, ceil(clear / stride)) * stride;
  }
  return vec4(windowed(highest), 1.0) * smoothstep(0.0, 0.06, (highest - window.x) / (window.y - window.x));
}

vec4 castSurface(float near, float far, vec3 entryNormal) {
  if (valueAt(at(near)) > threshold) return vec4(cutFace(surfaceColour, valueAt(at(near)), entryNormal), 1.0);
  for (float depth = near; depth < far; ) {
    float clear = clearDepth(at(depth), threshold);
    if (clear == 0.0 && valueAt(at(depth)) > threshold) {
      vec3 point = at(entryBefore(depth)), normal = normalAt(point);
      return vec4(lit(surfaceColour, normal) * openness(point, normal), 1.0);
    }
    depth += clear > 0.0 ? clear : stride;
  }
  return vec4(0.0);
}

vec4 castShaded(float near, float far, vec3 entryNormal) {
  float first = valueAt(at(near));
  vec4 sum = vec4(0.0);
  float cover = smoothstep(0.2, 0.6, classify(first).a);
  vec4 face = cover * vec4(cutFace(classify(first).rgb, first, entryNormal), 1.0);
  if (cover == 1.0) return face;
  float before = first;
  vec3 surface = vec3(nowhere), surfaceNormal;
  for (float depth = near + stride; depth < far && sum.a < 0.985; ) {
    float clear = before <= threshold ? clearDepth(at(depth), threshold) : 0.0;
    float value = clear > 0.0 ? before : valueAt(at(depth));
    if (before <= threshold && value > threshold) {
      // Starting each stretch of material at its very edge keeps the samples from drawing contour lines.
      depth = entryBefore(depth) + stride;
      before = threshold;
      value = valueAt(at(depth));
    }
    vec4 matter = max(before, value) > threshold ? classifyBetween(before, value) : vec4(0.0);
    if (matter.a > 0.0005) {
      float stopped = (1.0 - sum.a) * (1.0 - exp(-2.0 * matter.a * stride / opacityDepth));
      float solidity = smoothstep(0.015, 0.06, matter.a);
      vec3 point = at(depth - 0.5 * stride), normal = solidity > 0.0 ? normalAt(point) : toward;
      // What is half clear glows at its rim, as glass does.
      float rim = (1.0 - smoothstep(0.3, 0.7, matter.a)) * (1.0 - dot(normal, toward));
      sum += stopped * vec4(mix(0.85 * matter.rgb, lit(matter.rgb, normal) + 0.7 * rim * matter.rgb, solidity), 1.0);
      if (surface.x == nowhere && matter.a > 0.6) { surface = point; surfaceNormal = normal; }
    }
    before = value;
    depth += clear > 0.0 ? clear : stride;
  }
  if (surface.x != nowhere) sum.rgb *= openness(surface, surfaceNormal);
  return face + (1.0 - cover) * sum;
}

/** The slice planes, with rims in their colours. Air is only tinted. The nearest opaque place shortens the ray. */
vec4 nearestPlane(float near, inout float far) {
  vec4 opaque = vec4(0.0), tint = vec4(0.0);
  for (int axis = 0; axis < 3; axis++) {
    float depth = depthOfPlane(axis), value = valueAt(at(depth));
    if (depth < near - 0.01 * stride || depth > far) continue;
    vec3 margins = min(at(depth) - boxLow, boxHigh - at(depth)) + nowhere * step(0.9, abs(planeNormals[axis]));
    float rimWidth = 1.2 * pixelLength / max(abs(dot(toward, planeNormals[axis])), 0.2);
    bool isRim = min(margins.x, min(margins.y, margins.z)) < rimWidth;
    if (isRim || value > mix(window.x, window.y, 0.2)) {
      opaque = vec4(isRim ? planeColours[axis] : windowed(value), 1.0);
      far = depth;
    } else tint += 0.09 * vec4(planeColours[axis], 1.0);
  }
  return opaque + (1.0 - opaque.a) * tint;
}

void main() {
  eye = target + screen.x * reach.x * right + screen.y * reach.y * up;
  vec3 direction = -vec3(nonZero(toward.x), nonZero(toward.y), nonZero(toward.z));
  vec3 toLow = (boxLow - eye) / direction, toHigh = (boxHigh - eye) / direction;
  vec3 entries = min(toLow, toHigh), exits = max(toLow, toHigh);
  float near = max(entries.x, max(entries.y, entries.z)), far = min(exits.x, min(exits.y, exits.z));
  if (near >= far) discard;
  vec3 entryNormal = normalize(step(near, entries));
  vec4 behind = showsPlanes ? nearestPlane(near, far) : vec4(0.0);

  float cutEnd = nowhere;
  vec3 cutNormal;
  for (int axis = 0; axis < 3; axis++) {
    if (cuts[axis] && depthOfPlane(axis) < cutEnd) { cutEnd = depthOfPlane(axis); cutNormal = planeNormals[axis]; }
  }
  if (any(cuts) && cutEnd > near) { near = cutEnd; entryNormal = cutNormal; }

  vec4 front = vec4(0.0);
  if (near < far) {
#if MODE == 0
    front = castShaded(near, far, entryNormal);
#elif MODE == 1
    front = castMaximum(near, far);
#else
    front = castSurface(near, far, entryNormal);
#endif
  }
  pixel = front + (1.0 - front.a) * behind;
}`;
