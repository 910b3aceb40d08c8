import type { Overlay } from '../../model/drawing';
import { axisOf, type DrawingView, type ImageView, mapOn } from '../raw-data';
import { fluxSurfaces, type Vessel, wallOutline } from './vessel';

const innerSurfaces = [0.2, 0.4, 0.6, 0.8].map((radius) => radius ** 2);

const axesOf = ({ grid }: Vessel) => ({
  x: { ...axisOf(grid, 0, 'm'), title: 'R' },
  y: { ...axisOf(grid, 1, 'm'), title: 'Z' },
});

/** Something over the flux surfaces, and under the separatrix and the wall. */
export function vesselDrawing(vessel: Vessel, title: string, overlays: readonly Overlay[]): DrawingView {
  return {
    kind: 'drawing',
    title,
    unit: '',
    ...axesOf(vessel),
    overlays: [
      { kind: 'lines', lines: fluxSurfaces(vessel, innerSurfaces) },
      ...overlays,
      { kind: 'lines', lines: [wallOutline(vessel), ...fluxSurfaces(vessel, [1])], tone: 'white' },
    ],
  };
}

export function vesselMap(vessel: Vessel, title: string, values: ArrayLike<number>): ImageView {
  return {
    ...mapOn(vessel.grid, 'm'),
    ...axesOf(vessel),
    title,
    unit: '',
    values: Float32Array.from(values),
    overlays: [{ kind: 'lines', lines: [wallOutline(vessel), ...fluxSurfaces(vessel, [1])] }],
  };
}
