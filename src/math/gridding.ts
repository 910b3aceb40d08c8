import { fftNd, nextPowerOfTwo } from './fft';
import { kaiserBessel, kaiserBesselTransform } from './kaiser-bessel';

/** A Kaiser-Bessel window for a grid that is at least twice the image. It is right to about one part in 10⁵. */
const gridWindow = { width: 6, shape: 13.9 };

/** Sums plane waves of any frequencies on an image, by gridding: a non-uniform FFT. */
export class WaveSum {
  private readonly cellsX: number;
  private readonly cellsY: number;
  private readonly cells: Float64Array;

  constructor(
    private readonly columns: number,
    private readonly rows: number,
  ) {
    this.cellsX = nextPowerOfTwo(2 * columns);
    this.cellsY = nextPowerOfTwo(2 * rows);
    this.cells = new Float64Array(2 * this.cellsX * this.cellsY);
  }

  /** Adds `(real + i imaginary) · exp(i (kx x + ky y))`, where x and y count pixels from pixel ⌊size / 2⌋. */
  add(real: number, imaginary: number, kx: number, ky: number): void {
    const across = tapsAt(kx, this.cellsX);
    for (const row of tapsAt(ky, this.cellsY)) {
      for (const { cell, weight } of across) {
        const at = 2 * (row.cell * this.cellsX + cell);
        this.cells[at] += row.weight * weight * real;
        this.cells[at + 1] += row.weight * weight * imaginary;
      }
    }
  }

  /** The real part of the sum, as [row][column]. Call it once. */
  finish(): Float32Array {
    const { columns, rows, cellsX, cellsY, cells } = this;
    fftNd(cells, [cellsY, cellsX], 'inverse');
    const across = pixelsOf(columns, cellsX);
    const image = new Float32Array(columns * rows);
    let pixel = 0;
    for (const row of pixelsOf(rows, cellsY)) {
      for (const { cell, weight } of across)
        image[pixel++] = row.weight * weight * cells[2 * (row.cell * cellsX + cell)];
    }
    return image;
  }
}

const wrapped = (index: number, length: number) => ((index % length) + length) % length;

function tapsAt(frequency: number, cells: number) {
  const place = (frequency * cells) / (2 * Math.PI);
  const { width } = gridWindow;
  const taps = [];
  for (let cell = Math.floor(place - width / 2) + 1; taps.length < width; cell++) {
    const weight = kaiserBessel(gridWindow, cell - place);
    taps.push({ cell: wrapped(cell, cells), weight });
  }
  return taps;
}

/** Each pixel's cell, and the weight that undoes the window and the inverse transform's division. */
function pixelsOf(count: number, cells: number) {
  return Array.from({ length: count }, (_, index) => {
    const pixel = index - Math.floor(count / 2);
    return { cell: wrapped(pixel, cells), weight: cells / kaiserBesselTransform(gridWindow, pixel / cells) };
  });
}
