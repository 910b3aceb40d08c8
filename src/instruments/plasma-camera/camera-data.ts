import type { Work } from '../../compute/resources';
import { imageSampler } from '../../math/interpolation';
import { isInPolygon } from '../../math/outlines';
import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';
import type { Scan } from '../../model/scan';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { channelAxes, frameIn } from '../shared/frame-runs';
import { completeGrid, pointsIn } from '../shared/plane-grid';
import { type Chord, lengthOf, pointOn } from './chords';
import type { PlasmaSetup } from './setup';
import { type Vessel, vesselOn } from './vessel';

export interface CameraFrame {
  /** For each chord, in W/m². */
  readonly signals: Float64Array;
  readonly errors: Float64Array;
}

export interface CameraData {
  readonly vessel: Vessel;
  readonly chords: readonly Chord[];
  /** The camera of each chord. */
  readonly cameras: Float64Array;
  readonly frames: readonly CameraFrame[];
  /** Whether the signals have an axis of frames, as the result then has. */
  readonly isRun: boolean;
  readonly warnings: readonly string[];
}

function rulesFor(scan: Scan) {
  return {
    chords: { axes: ['chord', 2, 3], holds: 'x, y and z of both ends of each chord, in m' },
    signals: {
      axes: channelAxes(scan, 'signals', 'chord'),
      holds: 'the line integral along each chord, in W/m²',
      hasGaps: true,
    },
    errors: {
      axes: channelAxes(scan, 'errors', 'chord'),
      holds: 'the standard deviation of each signal, in W/m²',
      hasGaps: true,
    },
    camera: { axes: ['chord'], holds: 'the number of each chord’s camera', isOptional: true },
    wall: { axes: ['corner', 2], holds: 'R and Z of the corners of the wall, in m' },
    flux: { axes: ['row', 'column'], holds: 'the flux ψ on the scan’s grid', isOptional: true },
  } as const;
}

export async function readCameraData({ scan, setup, grid }: Problem<PlasmaSetup>, work: Work): Promise<CameraData> {
  const rules = rulesFor(scan);
  const { values, lengths, warnings } = await readArrays(scan, rules, work);
  const count = lengths.chord;
  const wall = pointsIn(values.wall);
  const end = (index: number) =>
    [values.chords[3 * index], values.chords[3 * index + 1], values.chords[3 * index + 2]] as const;
  const chords = Array.from({ length: count }, (_, chord): Chord => [end(2 * chord), end(2 * chord + 1)]);
  checkPlaces(scan, setup, wall, chords);
  const faulty = values.errors.findIndex((error) => error <= 0);
  if (faulty >= 0) {
    throw new InputError(
      `data.errors of ${scan.source.path} is ${values.errors[faulty]} for channel ${(faulty % count) + 1}. Give every signal a deviation above 0.`,
    );
  }
  const fluxAt = values.flux && fluxSampler(scan, values.flux, [lengths.column, lengths.row]);
  return {
    chords,
    warnings,
    isRun: rules.signals.axes.length === 2,
    vessel: vesselOn(gridAround(wall, grid), setup, wall, fluxAt),
    cameras: values.camera ?? new Float64Array(count),
    frames: Array.from({ length: values.signals.length / count }, (_, frame) => ({
      signals: frameIn(values.signals, count, frame),
      errors: frameIn(values.errors, count, frame),
    })),
  };
}

function boundsOf(wall: readonly PlanePoint[], axis: number): [least: number, most: number] {
  const places = wall.map((corner) => corner[axis]).sort((a, b) => a - b);
  return [places[0], places[places.length - 1]];
}

/** The largest tokamak has a major radius of 6 m, so a wall beyond this is not in metres. */
const largestRadius = 30;

function checkPlaces(scan: Scan, setup: PlasmaSetup, wall: readonly PlanePoint[], chords: readonly Chord[]): void {
  const { path } = scan.source;
  const [, outermost] = boundsOf(wall, 0);
  if (outermost > largestRadius)
    throw new InputError(`data.wall of ${path} reaches R = ${outermost}. Give it in metres.`);
  if (!isInPolygon(wall, ...setup.centre))
    throw new InputError(`setup.centre of ${path} lies outside data.wall. Give both as R and then Z, in metres.`);
  const shares = [0.1, 0.3, 0.5, 0.7, 0.9];
  const isSeeing = (chord: Chord) => shares.some((share) => isInPolygon(wall, ...pointOn(chord, share)));
  const blind = chords.findIndex((chord) => lengthOf(chord) === 0 || !isSeeing(chord));
  if (blind >= 0)
    throw new InputError(
      `Chord ${blind + 1} in data.chords of ${path} misses the vessel. Give its ends on the wall as x, y, z, in metres.`,
    );
}

function fluxSampler(scan: Scan, flux: Float64Array, shape: readonly number[]) {
  const { size, spacing, centre } = scan.grid ?? {};
  if (!(size && spacing && centre) || String(size) !== String(shape)) {
    throw new InputError(
      `data.flux of ${scan.source.path} has ${shape[1]} rows of ${shape[0]} values. It must be [Z][R] on the grid of scan.json, which needs the size [${shape}], a spacing and a centre.`,
    );
  }
  return imageSampler(flux, { size, spacing, centre });
}

const usualRows = 100;
const leastNodes = 8;
const mostNodes = 40_000;

/** The usual grid has one node to spare beyond the wall, and sizes that allow `coarsen` 2 and 4. */
function gridAround(wall: readonly PlanePoint[], given: Partial<Grid>): Grid {
  const bounds = [boundsOf(wall, 0), boundsOf(wall, 1)];
  const step = Math.max(...bounds.map(([least, most]) => most - least)) / (usualRows - 2);
  const usual = {
    size: bounds.map(([least, most]) => 4 * Math.ceil(((most - least) / step + 1.99) / 4) + 1),
    spacing: [step, step],
    centre: bounds.map(([least, most]) => (least + most) / 2),
  };
  const grid = completeGrid(given, usual, mostNodes);
  const isCut = bounds.some(
    ([least, most], axis) => least < positionAt(grid, axis, -1) || most > positionAt(grid, axis, grid.size[axis]),
  );
  if (isCut || Math.min(...grid.size) < leastNodes) {
    const [radii, heights] = bounds.map((ends) => ends.map((place) => place.toFixed(2)).join(' to '));
    throw new InputError(
      `The grid must span the wall (R from ${radii} m, Z from ${heights} m) with at least ${leastNodes} nodes each way. Change grid.size, grid.spacing or grid.centre.`,
    );
  }
  return grid;
}
