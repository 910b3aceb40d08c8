import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { limits } from '../../../model/limits';
import type { Settings } from '../../../model/recipe';
import { exactOutline } from '../../../xray/arc/arc';
import { type Pair, radians } from '../../../xray/geometry';
import type { XrayControls } from './controls';

const goldenShare = (Math.sqrt(5) - 1) / 2;
const widestPenumbra = 50;

/** The controls as the machine takes them: a fan has one row, only a cone can run a helix, and so on. */
export function settled(given: XrayControls): XrayControls {
  const controls = withPath(withColumns(given));
  const { beam, sourceToAxis, sourceToDetector, order, columns, pixel, offset } = controls;
  const pitch = beam === 'cone' ? controls.pitch : 0;
  const detector = beam === 'parallel' ? 'flat' : controls.detector;
  if (beam !== 'parallel' && sourceToDetector <= sourceToAxis) {
    throw new InputError(`The detector must stand behind the axis. Raise sourceToDetector above ${sourceToAxis} mm.`);
  }
  if (pitch !== 0 && order === 'golden') {
    throw new InputError('A helix takes its views in sequence. Set order to sequential, or pitch to 0.');
  }
  if (Math.abs(offset) >= (columns * pixel) / 2) {
    throw new InputError(`The axis is off the detector. Keep offset under ${(columns * pixel) / 2} mm either way.`);
  }
  if (detector === 'curved' && ((columns * pixel) / 2 + Math.abs(offset)) / sourceToDetector > Math.PI / 3) {
    throw new InputError('A curved detector can reach 60° from the central ray. Use fewer or smaller pixels.');
  }
  if (penumbraOf(controls) > widestPenumbra) {
    throw new InputError(
      `The focal spot would blur over ${Math.round(penumbraOf(controls))} pixels. Lower focalSpot, or the magnification.`,
    );
  }
  const taken = { ...controls, pitch, detector, rows: beam === 'fan' ? 1 : controls.rows };
  if (gridOf(taken).size[2] <= limits.pixelsPerSide) return taken;
  throw new InputError(`The helix would cover more than ${limits.pixelsPerSide} slices. Lower the pitch or the arc.`);
}

/** The columns of an OPED scanner count as equal ones of their mean width, except where rays are aimed. */
function withColumns(controls: XrayControls): XrayControls {
  const { nodes, nodeOrder, radius, beam, offset, quarterOffset, pixel, axisOffset, roll } = controls;
  if (nodes === 'equal') return { ...controls, quarterOffset: false, offset: offset + (quarterOffset ? pixel / 4 : 0) };
  if (beam !== 'parallel' || offset !== 0 || quarterOffset || axisOffset !== 0 || roll !== 0) {
    throw new InputError(
      'Chebyshev nodes need a parallel beam with no offset or roll. Change that, or set nodes to equal.',
    );
  }
  const columns = 2 * nodeOrder + (nodes === 'chebyshev1' ? 1 : 0);
  return { ...controls, columns, pixel: (2 * radius) / columns, views: 2 * nodeOrder + 1, viewsPerTurn: undefined };
}

const mostViews = 100_000;

/** The arc and the views, where other controls set them. */
function withPath(controls: XrayControls): XrayControls {
  const { beam, coverage, pitch, scanLength, viewsPerTurn, columns, pixel, offset } = controls;
  const halfFan =
    beam === 'parallel' ? 0 : (fanAngleAt(controls, (columns * pixel) / 2 - Math.abs(offset)) * 180) / Math.PI;
  let length = { arc: Math.abs(controls.arc), full: 360, short: 180 + 2 * halfFan, half: 180 }[coverage];
  if (scanLength !== undefined && beam === 'cone') {
    if (pitch === 0) throw new InputError('scanLength needs a helix. Set a pitch, or leave scanLength out.');
    length = (360 * scanLength) / Math.abs(pitch) + 2 * (180 + halfFan);
  }
  const way = controls.arc < 0 ? -1 : 1;
  if (viewsPerTurn === undefined) return { ...controls, arc: way * length };
  const views = Math.max(1, Math.ceil((length * viewsPerTurn) / 360 - 1e-9));
  if (views > mostViews)
    throw new InputError(
      `The scan would take ${views} views, and the limit is ${mostViews}. Lower viewsPerTurn, or shorten it.`,
    );
  return { ...controls, views, arc: (way * 360 * views) / viewsPerTurn };
}

/** The place along u of a column of an OPED scanner, which may be fractional, counted from the middle one. */
function nodeAt({ nodes, columns, radius }: XrayControls, fromMiddle: number): number {
  return radius * Math.sin((Math.PI * fromMiddle) / (nodes === 'chebyshev1' ? columns : columns + 1));
}

const magnificationOf = ({ beam, sourceToAxis, sourceToDetector }: XrayControls): number =>
  beam === 'parallel' ? 1 : sourceToDetector / sourceToAxis;

/** A pixel's size at the axis, in mm. */
export const voxelOf = (controls: XrayControls): number => controls.pixel / magnificationOf(controls);

/** The width in pixels to which the focal spot blurs an edge at the axis. */
export const penumbraOf = (controls: XrayControls): number =>
  (controls.focalSpot * (magnificationOf(controls) - 1)) / controls.pixel;

/** Degrees. The arc's end is left out, so that a full turn does not repeat its first view. */
export function angleOf({ startAngle, arc, views, order }: XrayControls, view: number): number {
  return startAngle + arc * (order === 'golden' ? (view * goldenShare) % 1 : view / views);
}

/** The height of the source at an angle. A helix is centred on z = 0. */
export const heightAt = ({ pitch, startAngle, arc }: XrayControls, angle: number): number =>
  (pitch * (angle - startAngle - arc / 2)) / 360;

/** The angle in radians between the central ray and the ray to a place along u. */
function fanAngleAt({ detector, sourceToDetector }: XrayControls, u: number): number {
  return detector === 'curved' ? u / sourceToDetector : Math.atan(u / sourceToDetector);
}

/** The cylinder that can be reconstructed, in mm. An offset detector widens it in a full turn, and else narrows it. */
export function fieldOfView(controls: XrayControls): { radius: number; height: number } {
  const { beam, columns, rows, pixel, offset, arc, pitch, sourceToAxis } = controls;
  const edge = (columns * pixel) / 2 + (Math.abs(arc) >= 360 && pitch === 0 ? 1 : -1) * Math.abs(offset);
  const radius = beam === 'parallel' ? edge : sourceToAxis * Math.sin(fanAngleAt(controls, edge));
  // A slice is complete once the helix has run half a turn and half the fan beyond it, on both sides.
  const overscan = 180 + (fanAngleAt(controls, edge) * 180) / Math.PI;
  const helixHeight = (Math.abs(pitch) * (Math.abs(arc) - 2 * overscan)) / 360;
  return { radius, height: pitch === 0 ? rows * voxelOf(controls) : Math.max(helixHeight, voxelOf(controls)) };
}

/** The part of the field that an arc fixes, as a polygon. Absent if that is all of it, or if the scan is no such arc. */
export function exactOutlineOf(controls: XrayControls): Pair[] | undefined {
  const { beam, pitch, arc, startAngle, sourceToAxis } = controls;
  if (beam === 'parallel' || pitch !== 0 || Math.abs(arc) >= 360) return undefined;
  const path = { start: radians(startAngle + Math.min(0, arc)), length: radians(Math.abs(arc) + 1e-6) };
  return exactOutline(path, sourceToAxis, fieldOfView(controls).radius);
}

export function gridOf(controls: XrayControls): Grid {
  const { radius, height } = fieldOfView(controls);
  const voxel = voxelOf(controls);
  const side = Math.max(1, Math.round((2 * radius) / voxel));
  return { size: [side, side, Math.round(height / voxel)], spacing: [voxel, voxel, voxel], centre: [0, 0, 0] };
}

/** What the machine believes of itself. The faults are not in it. */
export function setupOf(controls: XrayControls): Settings {
  const { beam, sourceToAxis, sourceToDetector, detector, pixel, offset, pitch, source, energy } = controls;
  return {
    beam,
    ...(beam !== 'parallel' && { sourceToAxis, sourceToDetector }),
    detector,
    pixel: [pixel, pixel],
    offset: [offset, 0],
    ...(controls.nodes !== 'equal' && { nodes: controls.nodes, radius: controls.radius }),
    ...(pitch !== 0 && { pitch, startZ: heightAt(controls, 0) }),
    ...(source === 'monochromatic' && { energy }),
    values: 'counts',
  };
}

/** The rays of one row of pixels: `perSide`² for each, in the layout that a `Tracer` takes. */
export function aimAtRow(controls: XrayControls, row: number, perSide: number, rays: Float32Array): void {
  const { beam, detector, columns, rows, pixel, sourceToAxis, sourceToDetector } = controls;
  const stride = rays.length / 6;
  const middle = controls.offset - controls.axisOffset * pixel;
  const cosine = pixel * Math.cos((controls.roll * Math.PI) / 180);
  const sine = pixel * Math.sin((controls.roll * Math.PI) / 180);
  const perPixel = perSide * perSide;
  const onNodes = controls.nodes !== 'equal';
  const [parallel, curved] = [beam === 'parallel', detector === 'curved'];
  rays.fill(0, 0, stride);
  if (parallel) rays.fill(-1, 3 * stride, 4 * stride).fill(0, 4 * stride);
  const perDistance = 1 / sourceToDetector;
  for (let within = 0; within < perPixel; within++) {
    // A turned lattice: no two rays of a pixel share a height or a sideways place. A fan is a sheet.
    const across = (within + 0.5) / perPixel - 0.5 - (columns - 1) / 2;
    const level = (within % perSide) * perSide + perSide - 1 - Math.floor(within / perSide);
    const up = beam === 'fan' ? 0 : row - (rows - 1) / 2 + (level + 0.5) / perPixel - 0.5;
    for (let column = 0, ray = within; column < columns; column++, ray += perPixel) {
      const u = middle + (column + across) * cosine - up * sine;
      const v = (column + across) * sine + up * cosine;
      if (parallel) {
        rays[stride + ray] = onNodes ? nodeAt(controls, column + across) : u;
        rays[2 * stride + ray] = v;
        continue;
      }
      const slopeU = curved ? Math.tan(u * perDistance) : u * perDistance;
      const slopeV = v * perDistance * (curved ? Math.sqrt(1 + slopeU * slopeU) : 1);
      const unit = 1 / Math.sqrt(1 + slopeU * slopeU + slopeV * slopeV);
      rays[stride + ray] = sourceToAxis * slopeU;
      rays[2 * stride + ray] = sourceToAxis * slopeV;
      rays[3 * stride + ray] = -unit;
      rays[4 * stride + ray] = slopeU * unit;
      rays[5 * stride + ray] = slopeV * unit;
    }
  }
}

/** The beam at a pixel, as a share of that on the central ray: the inverse square law, and the slant. */
export function falloffAt(controls: XrayControls, column: number, row: number): number {
  const { beam, detector, columns, rows, pixel, offset, sourceToDetector } = controls;
  if (beam === 'parallel') return 1;
  const u = detector === 'curved' ? 0 : offset + (column - (columns - 1) / 2) * pixel;
  const v = (row - (rows - 1) / 2) * pixel;
  return (1 + (u * u + v * v) / sourceToDetector ** 2) ** -1.5;
}
