import { lazyKernelModule } from '../../../compute/kernel-module';
import { type Grid, positionAt, sizeOf, spacingOf, type Triple } from '../../../model/grid';
import { axesOf, type Solid, solidShapes } from '../../shared/solid';

/** A solid of a numbered material. */
export interface Body extends Solid {
  readonly material: number;
  /** Relative to the material's usual density. 0 makes a void. */
  readonly density: number;
  /** Adds to the earlier bodies, where others displace them. */
  readonly adds: boolean;
}

/** The materials as a beam sees them, band by band of its spectrum. */
export interface Absorption {
  /** The share of the photons in each band. They sum to 1. */
  readonly weights: readonly number[];
  /** In 1/mm, as [material][band]. */
  readonly attenuation: readonly (readonly number[])[];
}

/** Traces batches of rays. It works in this thread's kernel memory, so it lasts until the next tracer is made. */
export interface Tracer {
  /** To be filled before each `trace`: six equal planes, for a point's x, y, z and a unit direction's. */
  readonly rays: Float32Array;
  /** The share of the photons that reach each pixel, along whole lines. The array is used again. */
  trace(): Float32Array;
}

type Address = number;

const solidKernels = lazyKernelModule<{
  chords(
    rays: Address,
    count: number,
    solids: Address,
    solidCount: number,
    materials: number,
    scratch: Address,
    lengths: Address,
  ): void;
  transmit(
    lengths: Address,
    pixels: number,
    raysPerPixel: number,
    materials: number,
    attenuation: Address,
    typical: Address,
    weights: Address,
    bands: number,
    transmission: Address,
  ): void;
  paint(
    rays: Address,
    solids: Address,
    solidCount: number,
    values: Address,
    step: number,
    voxelCount: number,
    samples: Address,
    voxels: Address,
  ): void;
}>('trace-solids');

const floatsPerSolid = 20;
const scratchPerSolid = 16;

/** Kernels take rays and bands four at a time. */
const inFours = (count: number): number => Math.ceil(count / 4) * 4;

/** An exact tracer for some pixels at a time, whose rays follow one another. It is fastest where neighbours lie close. */
export function createSolidTracer(
  bodies: readonly Body[],
  absorption: Absorption,
  pixels: number,
  raysPerPixel = 1,
): Tracer {
  const { kernels, reserve } = solidKernels();
  const count = inFours(pixels * raysPerPixel);
  const materials = absorption.attenuation.length;
  const bands = inFours(absorption.weights.length);
  const arrays = reserve({
    rays: 6 * count,
    solids: floatsPerSolid * bodies.length,
    scratch: scratchPerSolid * bodies.length,
    lengths: count * materials,
    attenuation: materials * bands,
    typical: materials,
    weights: bands,
    transmission: pixels,
  });
  arrays.solids.set(bodies.flatMap(packed));
  arrays.weights.fill(0).set(absorption.weights);
  arrays.attenuation.fill(0);
  for (const [material, byBand] of absorption.attenuation.entries()) {
    arrays.attenuation.set(byBand, material * bands);
    arrays.typical[material] = byBand.reduce((sum, value, band) => sum + value * absorption.weights[band], 0);
  }
  const { rays, solids, scratch, lengths, attenuation, typical, weights, transmission } = addressesOf(arrays);
  const trace = () => {
    kernels.chords(rays, count, solids, bodies.length, materials, scratch, lengths);
    kernels.transmit(lengths, pixels, raysPerPixel, materials, attenuation, typical, weights, bands, transmission);
    return arrays.transmission;
  };
  return { rays: arrays.rays.fill(0), trace };
}

function addressesOf<Name extends string>(arrays: Record<Name, Float32Array>): Record<Name, Address> {
  const entries = Object.entries<Float32Array>(arrays).map(([name, { byteOffset }]) => [name, byteOffset]);
  return Object.fromEntries(entries);
}

/** Where the four lines through a row of voxels run, in voxels along y and z. No two share a height or a depth. */
const lineOffsets = [
  [-0.375, -0.125],
  [-0.125, 0.375],
  [0.125, -0.375],
  [0.375, 0.125],
];
const samplesPerVoxel = 4;

/** The bodies on a grid, as [z][y][x]: the mean of 16 samples in each voxel. `values` has one for each material. */
export function voxelise(bodies: readonly Body[], values: readonly number[], grid: Grid): Float32Array {
  const { kernels, reserve } = solidKernels();
  const [columns, rows, slices] = sizeOf(grid);
  const [width, depth, height] = spacingOf(grid);
  const arrays = reserve({
    rays: 24,
    solids: floatsPerSolid * bodies.length,
    materials: values.length,
    samples: 4 * samplesPerVoxel * columns,
    row: columns,
  });
  arrays.solids.set(bodies.flatMap(packed));
  arrays.materials.set(values);
  const step = width / samplesPerVoxel;
  arrays.rays
    .fill(0)
    .fill(positionAt(grid, 0, -0.5) + step / 2, 0, 4)
    .fill(1, 12, 16);
  const { rays, solids, materials, samples, row } = addressesOf(arrays);
  const voxels = new Float32Array(columns * rows * slices);
  for (let line = 0; line < rows * slices; line++) {
    for (const [lane, [y, z]] of lineOffsets.entries()) {
      arrays.rays[4 + lane] = positionAt(grid, 1, line % rows) + y * depth;
      arrays.rays[8 + lane] = positionAt(grid, 2, Math.floor(line / rows)) + z * height;
    }
    kernels.paint(rays, solids, bodies.length, materials, step, columns, samples, row);
    voxels.set(arrays.row, line * columns);
  }
  return voxels;
}

/** The record that `kernels/solids/intersect.ts` reads. */
function packed(body: Body): number[] {
  const rows = axesOf(body).flatMap((axis, i) => axis.map((entry) => (2 * entry) / body.size[i]));
  const shape = solidShapes.indexOf(body.shape);
  return [
    ...rows,
    ...body.centre,
    boundingRadius(body),
    shape,
    body.material,
    body.density,
    Number(body.adds),
    0,
    0,
    0,
  ];
}

function boundingRadius({ shape, size }: Solid): number {
  const [x, y, z]: Triple = size;
  const diameters = { ellipsoid: Math.max(x, y, z), cylinder: Math.hypot(Math.max(x, y), z), box: Math.hypot(x, y, z) };
  return diameters[shape] / 2;
}
