import { lazyKernelModule } from '../../../compute/kernel-module';
import { type Grid, positionAt, sizeOf, spacingOf, type Triple } from '../../../model/grid';
import { axesOf, type Solid, solidShapes } from '../../solid';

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
  /** To be filled before each `trace`: six planes that hold a point's x, y, z and then a unit direction's. */
  readonly rays: Float32Array;
  /** The share of the photons that pass along each whole line. The array is used again. */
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
    count: number,
    materials: number,
    attenuation: Address,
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
    count: number,
    samples: Address,
  ): void;
}>('trace-solids');

const floatsPerSolid = 20;
const scratchPerSolid = 16;

/** Kernels take rays and bands four at a time. */
export const inFours = (count: number): number => Math.ceil(count / 4) * 4;

/** An exact tracer for `count` rays at a time, a multiple of 4. It is fastest where neighbouring rays lie close. */
export function createSolidTracer(bodies: readonly Body[], absorption: Absorption, count: number): Tracer {
  const { kernels, reserve } = solidKernels();
  const materials = absorption.attenuation.length;
  const bands = inFours(absorption.weights.length);
  const { rays, solids, scratch, lengths, attenuation, weights, transmission } = reserve({
    rays: 6 * count,
    solids: floatsPerSolid * bodies.length,
    scratch: scratchPerSolid * bodies.length,
    lengths: count * materials,
    attenuation: materials * bands,
    weights: bands,
    transmission: count,
  });
  solids.set(bodies.flatMap(packed));
  weights.fill(0).set(absorption.weights);
  attenuation.fill(0);
  for (const [material, byBand] of absorption.attenuation.entries()) attenuation.set(byBand, material * bands);
  const trace = () => {
    kernels.chords(
      rays.byteOffset,
      count,
      solids.byteOffset,
      bodies.length,
      materials,
      scratch.byteOffset,
      lengths.byteOffset,
    );
    kernels.transmit(
      lengths.byteOffset,
      count,
      materials,
      attenuation.byteOffset,
      weights.byteOffset,
      bands,
      transmission.byteOffset,
    );
    return transmission;
  };
  return { rays, trace };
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
  const count = columns * samplesPerVoxel;
  const arrays = reserve({
    rays: 24,
    solids: floatsPerSolid * bodies.length,
    values: values.length,
    samples: 4 * count,
  });
  const { rays, solids, samples } = arrays;
  solids.set(bodies.flatMap(packed));
  arrays.values.set(values);
  const step = width / samplesPerVoxel;
  rays
    .fill(0)
    .fill(positionAt(grid, 0, -0.5) + step / 2, 0, 4)
    .fill(1, 12, 16);
  const voxels = new Float32Array(columns * rows * slices);
  for (let line = 0; line < rows * slices; line++) {
    for (const [lane, [y, z]] of lineOffsets.entries()) {
      rays[4 + lane] = positionAt(grid, 1, line % rows) + y * depth;
      rays[8 + lane] = positionAt(grid, 2, Math.floor(line / rows)) + z * height;
    }
    kernels.paint(
      rays.byteOffset,
      solids.byteOffset,
      bodies.length,
      arrays.values.byteOffset,
      step,
      count,
      samples.byteOffset,
    );
    averageGroups(samples, voxels.subarray(line * columns, (line + 1) * columns));
  }
  return voxels;
}

/** Fills `means` from consecutive groups of samples, all of one whole length. */
export function averageGroups(samples: Float32Array, means: Float32Array): void {
  const length = samples.length / means.length;
  for (let group = 0, sample = 0; group < means.length; group++) {
    let sum = 0;
    for (const end = sample + length; sample < end; sample++) sum += samples[sample];
    means[group] = sum / length;
  }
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
