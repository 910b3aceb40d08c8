import { contourLines, isInPolygon } from '../../math/outlines';
import type { PlanePoint } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { mapOver } from '../shared/plane-grid';
import type { PlasmaSetup } from './setup';

/** The cross-section of the torus on the result's grid, whose x is the major radius R and whose y is the height Z. */
export interface Vessel {
  readonly grid: Grid;
  readonly setup: PlasmaSetup;
  readonly wall: readonly PlanePoint[];
  /** For each node, 1 inside the wall and 0 outside. */
  readonly inside: Float64Array;
  /** ψ at each node: 0 on the magnetic axis, and 1 on the separatrix. */
  readonly flux?: Float64Array;
}

export function vesselOn(
  grid: Grid,
  setup: PlasmaSetup,
  wall: readonly PlanePoint[],
  fluxAt?: (radius: number, height: number) => number,
): Vessel {
  const inside = mapOver(grid, (radius, height) => Number(isInPolygon(wall, radius, height)));
  return { grid, setup, wall, inside, flux: fluxAt && mapOver(grid, fluxAt) };
}

export const isDivertor = ({ divertorTop }: PlasmaSetup, height: number): boolean =>
  divertorTop !== undefined && height <= divertorTop;

/** The surfaces of some values of ψ, inside the wall. None without a flux map. */
export function fluxSurfaces({ grid, flux, inside }: Vessel, levels: readonly number[]): PlanePoint[][] {
  const seen = flux?.map((value, node) => (inside[node] ? value : Number.NaN)) ?? [];
  return levels
    .flatMap((level) => contourLines(seen, grid.size[0], level))
    .map((line) => line.map(([column, row]) => [positionAt(grid, 0, column), positionAt(grid, 1, row)]));
}

export const wallOutline = ({ wall }: Vessel): PlanePoint[] => [...wall, wall[0]];

/** `frames` is absent for a single frame. */
export function emissivityHeader(vessel: Vessel, frames?: number): VolumeHeader {
  const { frameTime } = vessel.setup;
  return {
    grid: vessel.grid,
    lengthUnit: 'm',
    quantity: 'Emissivity',
    valueUnit: 'W/m³',
    colourMap: 'Inferno',
    outlines: [wallOutline(vessel), ...fluxSurfaces(vessel, [1])],
    ...(frames && { frames }),
    ...(frames && frameTime && { time: { first: 0, step: frameTime, unit: 'ms' } }),
  };
}

/** 2π Σ R g ΔR ΔZ, in W, over the heights that count. */
export function radiatedPower({ grid }: Vessel, image: ArrayLike<number>, counts = (_height: number) => true): number {
  const moments = mapOver(grid, (radius, height, node) => (counts(height) ? radius * image[node] : 0));
  return 2 * Math.PI * grid.spacing[0] * grid.spacing[1] * moments.reduce((sum, moment) => sum + moment);
}
