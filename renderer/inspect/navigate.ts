import { advance, clamp, divide, norm, normalise, rotate, scale } from '../../src/analysis/vectors';
import type { Triple } from '../../src/model/grid';
import { type Plane, planeThrough, rangesOn, type SliceName, sliceAxes, sliceNames } from '../viewers/volume/plane';
import { type Frame, isInside, pointAt, reachOf, reorient, uprightFrame } from '../viewers/volume/space';
import type { Inspected } from './inspected';
import { isOblique, nearestVoxel, type PaneName } from './view-state';

export function planeOf({ space, view }: Inspected, name: SliceName): Plane {
  const { frame, focus } = view.getState();
  return planeThrough(space, frame, name, focus);
}

/** Upright slices always lie on voxels, so that they show stored values. */
export function moveFocus({ space, view }: Inspected, index: Triple): void {
  if (!isOblique(view.getState().frame)) view.setState({ focus: nearestVoxel(space, index) });
  else if (isInside(space, index)) view.setState({ focus: index });
}

/** Which of how many parallel slices, a voxel apart, a plane is. */
export function sliceNumberOf(plane: Plane): { number: number; count: number } {
  const [least, most] = rangesOn(plane)[2].map((distance) => distance / plane.voxel[2]);
  const count = Math.max(1, Math.round(most - least));
  return { number: clamp(Math.round(-least - 0.5), 0, count - 1), count };
}

export function stepSlice(inspected: Inspected, name: SliceName, steps: number): void {
  const { view, space } = inspected;
  const plane = planeOf(inspected, name);
  const { number, count } = sliceNumberOf(plane);
  const step = divide(scale(plane.through, plane.voxel[2]), space.spacing);
  const focus = advance(view.getState().focus, step, clamp(number + steps, 0, count - 1) - number);
  view.setState({ focus: isOblique(view.getState().frame) ? focus : nearestVoxel(space, focus), active: name });
}

/** Turns the slices about the crosshair. */
export function setAxes({ space, view }: Inspected, axes: Frame['axes']): void {
  const { frame, focus } = view.getState();
  const turned = reorient(frame, axes, pointAt(space, focus));
  view.setState(isOblique(turned) ? { frame: turned } : { frame: uprightFrame, focus: nearestVoxel(space, focus) });
}

export function turnedAbout(axes: Frame['axes'], about: Triple, radians: number): Frame['axes'] {
  const [x, y, z] = axes.map((direction) => normalise(rotate(direction, about, radians)));
  return [x, y, z];
}

/** Puts the crosshair on a voxel. With a length, every slice zooms in until that fills about a fifth of it. */
export function jumpTo(inspected: Inspected, index: Triple, length?: number): void {
  const { view, space } = inspected;
  moveFocus(inspected, index);
  const zoomOf = (name: SliceName) => {
    const side = 2 * Math.max(...sliceAxes[name].slice(0, 2).map((axis) => reachOf(space)[axis]));
    return length
      ? clamp(side / Math.max(5 * length, 24 * norm(space.spacing)), 1, 512)
      : view.getState().views[name]?.zoom;
  };
  const views = sliceNames.map((name) => {
    const [zoom, [across, upward]] = [zoomOf(name), planeOf(inspected, name).project(index)];
    return [name, zoom && zoom > 1 ? { centre: [across, upward], zoom } : undefined];
  });
  view.setState({ views: Object.fromEntries(views) });
}

export function toggleMaximised({ view }: Inspected, name: PaneName): void {
  view.setState(({ maximised, active }) => ({
    maximised: maximised === name ? undefined : name,
    active: name === '3D' ? active : name,
  }));
}
