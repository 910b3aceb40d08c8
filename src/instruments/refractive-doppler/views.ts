import type { PlanePoint } from '../../model/drawing';
import { type ImageView, mapOn } from '../raw-data';
import { wallOf } from '../shared/flow-ring/views';
import { gridOnEdges } from '../shared/plane-maps';
import { fanOf, type Medium } from './rays';

/** A square map whose outer samples lie on the square round the ring. */
export function mediumImage(title: string, unit: string, values: Float32Array, radius: number): ImageView {
  const side = Math.sqrt(values.length);
  const grid = gridOnEdges([side, side], [2 * radius, 2 * radius]);
  return { ...mapOn(grid, 'mm'), title, unit, values, colourMap: 'Viridis', overlays: [wallOf(radius)] };
}

/** The index, with the bent rays that reach the receiver at an angle. */
export function raysOverIndex(medium: Medium, index: Float32Array, radius: number, receiver: number): ImageView {
  const lines = fanOf(medium, receiver).map((ray) => ray.map(([x, y]): PlanePoint => [x * radius, y * radius]));
  const image = mediumImage('Index and rays', '', index, radius);
  return { ...image, overlays: [wallOf(radius), { kind: 'lines', lines, tone: 'white' }] };
}
