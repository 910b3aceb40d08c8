import { advance, clamp, cross } from '../../../../src/analysis/vectors';
import type { Triple } from '../../../../src/model/grid';

/** An orthographic camera on a turntable about z, so that its scale bar is true at every depth. */
export interface Camera {
  /** Degrees. At 0 and 0 it looks along +y, with x to the right and z up. */
  readonly azimuth: number;
  readonly elevation: number;
  /** At 1, the subject fits in any direction. */
  readonly zoom: number;
  /** The point in the middle of the view, counted from the subject's middle. */
  readonly target: Triple;
}

export const homeCamera: Camera = { azimuth: 35, elevation: 24, zoom: 1.15, target: [0, 0, 0] };

/** Each looks from the side that the name gives, as an axis and its sign. */
export const standardViews = [
  { name: 'Front', face: '−Y', axis: 1, azimuth: 0, elevation: 0 },
  { name: 'Back', face: '+Y', axis: 1, azimuth: 180, elevation: 0 },
  { name: 'Right', face: '+X', axis: 0, azimuth: 90, elevation: 0 },
  { name: 'Left', face: '−X', axis: 0, azimuth: -90, elevation: 0 },
  { name: 'Top', face: '+Z', axis: 2, azimuth: 0, elevation: 90 },
  { name: 'Bottom', face: '−Z', axis: 2, azimuth: 0, elevation: -90 },
] as const;

export interface Basis {
  readonly right: Triple;
  readonly up: Triple;
  /** From the volume to the eye. */
  readonly toward: Triple;
}

export function basisOf({ azimuth, elevation }: Pick<Camera, 'azimuth' | 'elevation'>): Basis {
  const [around, above] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  const right: Triple = [Math.cos(around), Math.sin(around), 0];
  const toward: Triple = [Math.sin(around) * Math.cos(above), -Math.cos(around) * Math.cos(above), Math.sin(above)];
  return { right, up: cross(toward, right), toward };
}

export function orbited(camera: Camera, degreesRight: number, degreesDown: number): Camera {
  return {
    ...camera,
    azimuth: camera.azimuth - degreesRight,
    elevation: clamp(camera.elevation + degreesDown, -90, 90),
  };
}

export function panned(camera: Camera, lengthRight: number, lengthDown: number): Camera {
  const { right, up } = basisOf(camera);
  return { ...camera, target: advance(advance(camera.target, right, -lengthRight), up, lengthDown) };
}

export const zoomed = (camera: Camera, factor: number): Camera => ({
  ...camera,
  zoom: clamp(camera.zoom * factor, 0.3, 200),
});
