// Scans by the product's own simulator, reconstructed by its own methods, for the experiments of the X-ray papers.
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { StageCache } from '../../src/compute/stage-cache';
import { createThreadPool } from '../../src/compute/thread-pool';
import { openScan } from '../../src/formats/open-scan';
import { prepareSimulation } from '../../src/instruments/simulation';
import { xray } from '../../src/instruments/xray/instrument';
import { attenuationOf } from '../../src/instruments/xray/simulator/materials';
import { voxelCount } from '../../src/model/grid';
import { planReconstruction } from '../../src/workbench/reconstruct';
import { benchFolder } from './bench';
import { writeScan } from './blobs';

export const work = {
  pool: createThreadPool(2),
  memoryBytes: 2 ** 31,
  cache: new StageCache(2 ** 28),
  signal: new AbortController().signal,
};

const scratch = benchFolder();
const energy = 70;
export const water = attenuationOf('water', energy);
const idealMachine = {
  source: 'monochromatic',
  energy,
  photons: 1e6,
  noise: false,
  readoutNoise: 0,
  darkLevel: 0,
  gainSpread: 0,
  blur: 0,
  focalSpot: 0,
  flats: 1,
  rays: 1,
};

/** A scan with no fault but those that the controls name. `pieces` stand in for an object file. */
export async function simulateScan({ pieces, ...controls }) {
  const folder = mkdtempSync(path.join(scratch, 'scan-'));
  const objectFile = pieces && path.join(folder, 'object.json');
  if (pieces) writeFileSync(objectFile, JSON.stringify({ format: 1, pieces }));
  const simulation = await prepareSimulation(
    xray,
    { ...idealMachine, ...controls, ...(pieces && { objectFile }) },
    work,
  );
  const { frames, setup, grid } = simulation.protocol;
  const { flats, darks } = await simulation.calibrate(work);
  const views = await Promise.all(
    Array.from({ length: frames }, (_, view) =>
      simulation.expose(view, { ...work, signal: new AbortController().signal }),
    ),
  );
  const [rows, columns] = views[0].projections.shape;
  const projections = new Float32Array(frames * rows * columns);
  for (const [index, view] of views.entries()) projections.set(view.projections.values, index * rows * columns);
  const angles = views.map((view) => view.angles.values[0]);
  await writeScan(folder, {
    setup,
    grid,
    angles,
    rows,
    columns,
    images: { projections, flats: Float32Array.from(flats.values), darks: Float32Array.from(darks.values) },
  });
  return { scan: await openScan({ path: folder }), truth: simulation.truth };
}

/** In units of water's attenuation, as [z][y][x]. */
export async function reconstructOn(grid, scan, method, settings = {}) {
  const plan = await planReconstruction(scan, { format: 1, method, settings: { ...settings, grid } }, work);
  const values = new Float32Array(voxelCount(grid));
  const write = async (slab) => values.set(slab.values, slab.firstSlice * grid.size[0] * grid.size[1]);
  await plan.run(plan.header.grid, { signal: work.signal, write });
  return values.map((value) => value / water);
}

/** Shepp and Logan (1974): x, y, three semi-axes, the turn, the original step, and that of the high-contrast version. */
const headEllipsoids = [
  [0, 0, 0.69, 0.92, 0.81, 0, 2, 1],
  [0, -0.0184, 0.6624, 0.874, 0.78, 0, -0.98, -0.8],
  [0.22, 0, 0.11, 0.31, 0.22, -18, -0.02, -0.2],
  [-0.22, 0, 0.16, 0.41, 0.28, 18, -0.02, -0.2],
  [0, 0.35, 0.21, 0.25, 0.41, 0, 0.01, 0.1],
  [0, 0.1, 0.046, 0.046, 0.05, 0, 0.01, 0.1],
  [0, -0.1, 0.046, 0.046, 0.05, 0, 0.01, 0.1],
  [-0.08, -0.605, 0.046, 0.023, 0.05, 0, 0.01, 0.1],
  [0, -0.606, 0.023, 0.023, 0.02, 0, 0.01, 0.1],
  [0.06, -0.605, 0.023, 0.046, 0.02, 0, 0.01, 0.1],
];

/** The head within a radius, as pieces of water and as a function of position. */
export function sheppLogan(radius, { isOriginal }) {
  const pieces = headEllipsoids.map(([x, y, a, b, c, turn, original, highContrast]) => ({
    shape: 'ellipsoid',
    centre: [x * radius, y * radius, 0],
    size: [a, b, c].map((half) => 2 * half * radius),
    rotation: [0, 0, turn],
    material: 'water',
    density: isOriginal ? original : highContrast,
    adds: true,
  }));
  const holds = ({ centre, size, rotation }, point) => {
    const [x, y, z] = point.map((position, axis) => position - centre[axis]);
    const [cosine, sine] = [Math.cos((rotation[2] * Math.PI) / 180), Math.sin((rotation[2] * Math.PI) / 180)];
    return Math.hypot((x * cosine + y * sine) / size[0], (y * cosine - x * sine) / size[1], z / size[2]) <= 0.5;
  };
  return {
    pieces,
    valueAt: (point) => pieces.reduce((sum, piece) => sum + (holds(piece, point) ? piece.density : 0), 0),
  };
}
