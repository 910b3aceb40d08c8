import { mirrorIndex } from '../../math/scalar';

/** Daubechies' orthogonal filter with five vanishing moments, db5. */
const smoothing = [
  0.160102397974193, 0.603829269797189, 0.724308528437772, 0.13842814590132, -0.242294887066382, -0.032244869584638,
  0.077571493840046, -0.006241490212798, -0.012580751999082, 0.003335725285474,
];
const detailing = smoothing.map((_, k) => (-1) ** k * smoothing[smoothing.length - 1 - k]);
const levels = 4;
/** The width of the damping, in Fourier terms along the views. Larger also removes stripes that vary, and more of the object. */
const sigma = 2;
const margin = 32;

interface Plane {
  readonly values: Float32Array;
  readonly width: number;
  readonly height: number;
}

const emptyPlane = (width: number, height: number): Plane => ({
  values: new Float32Array(width * height),
  width,
  height,
});

/**
 * Wavelet-Fourier stripe removal (Münch et al., Optics Express 17 (2009) 8567), in place, on [view][column] in order of
 * angle. In each band that is smooth along the views and detailed across the columns, it damps what hardly changes with
 * the angle. True edges that circle the axis suffer too.
 */
export function removeStripesByWavelet(sinogram: Float32Array, columns: number): void {
  const views = sinogram.length / columns;
  const [width, height] = [columns, views].map((length) => Math.ceil(length / 2 ** levels) * 2 ** levels + 2 * margin);
  const padded = emptyPlane(width, height);
  const sourceColumns = Int32Array.from({ length: width }, (_, x) => mirrorIndex(x - margin, columns));
  for (let y = 0; y < height; y++) {
    const start = mirrorIndex(y - margin, views) * columns;
    for (let x = 0; x < width; x++) padded.values[y * width + x] = sinogram[start + sourceColumns[x]];
  }
  const stripes = stripesOf(padded, levels).values;
  for (let view = 0; view < views; view++) {
    const start = (view + margin) * width + margin;
    for (let column = 0; column < columns; column++) sinogram[view * columns + column] -= stripes[start + column];
  }
}

/** The transform is orthogonal, so only what is to be removed needs transforming back. */
function stripesOf(plane: Plane, level: number): Plane {
  const smoothAlongViews = halveViews(plane);
  const stripes = emptyPlane(plane.width, plane.height / 2);
  addDoubledColumns(steadyPart(halveColumns(smoothAlongViews, detailing)), detailing, stripes);
  if (level > 1) addDoubledColumns(stripesOf(halveColumns(smoothAlongViews, smoothing), level - 1), smoothing, stripes);
  return doubleViews(stripes);
}

function addScaledRow(from: Plane, fromRow: number, factor: number, to: Plane, toRow: number): void {
  const [source, target, width] = [from.values, to.values, from.width];
  for (let x = 0, at = toRow * width, start = fromRow * width; x < width; x++)
    target[at + x] += factor * source[start + x];
}

function halveViews(plane: Plane): Plane {
  const half = emptyPlane(plane.width, plane.height / 2);
  for (let y = 0; y < half.height; y++) {
    for (const [k, tap] of smoothing.entries()) addScaledRow(plane, (2 * y + k) % plane.height, tap, half, y);
  }
  return half;
}

function doubleViews(half: Plane): Plane {
  const plane = emptyPlane(half.width, 2 * half.height);
  for (let y = 0; y < half.height; y++) {
    for (const [k, tap] of smoothing.entries()) addScaledRow(half, y, tap, plane, (2 * y + k) % plane.height);
  }
  return plane;
}

function halveColumns({ values, width, height }: Plane, taps: readonly number[]): Plane {
  const half = emptyPlane(width / 2, height);
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x += 2) {
      let sum = 0;
      for (let k = 0; k < taps.length; k++)
        sum += taps[k] * values[y * width + (x + k < width ? x + k : x + k - width)];
      half.values[index++] = sum;
    }
  }
  return half;
}

function addDoubledColumns(half: Plane, taps: readonly number[], { values, width, height }: Plane): void {
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x += 2) {
      const value = half.values[index++];
      for (let k = 0; k < taps.length; k++)
        values[y * width + (x + k < width ? x + k : x + k - width)] += taps[k] * value;
    }
  }
}

/** Each column's Fourier term m along the views, times exp(−m² / 2σ²). Only a few terms count, so they are summed directly. */
function steadyPart(band: Plane): Plane {
  const steady = emptyPlane(band.width, band.height);
  for (let m = 0; m <= 4 * sigma && 2 * m <= band.height; m++) {
    const hasMirrorTerm = m > 0 && 2 * m < band.height;
    const gain = ((hasMirrorTerm ? 2 : 1) * Math.exp(-(m * m) / (2 * sigma ** 2))) / band.height;
    for (const wave of hasMirrorTerm ? [Math.cos, Math.sin] : [Math.cos]) {
      const term = emptyPlane(band.width, 1);
      for (let y = 0; y < band.height; y++) addScaledRow(band, y, wave((2 * Math.PI * m * y) / band.height), term, 0);
      for (let y = 0; y < band.height; y++)
        addScaledRow(term, 0, gain * wave((2 * Math.PI * m * y) / band.height), steady, y);
    }
  }
  return steady;
}
