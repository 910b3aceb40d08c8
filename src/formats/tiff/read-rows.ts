import { lengthOf, overlapOf, type Range } from '../../model/range';
import { meanOfChannels } from '../images/stack';
import { readBytes } from '../io/file';
import { decodeFloats } from '../io/samples';
import { type Page, planeCount, tileRowBytes, tilesAcross, tilesDown } from './page';
import { undoPredictor } from './predictors';

/** The values of some rows of a page. Only the strips or tiles that hold them are read. */
export async function readRows(page: Page, rows: Range): Promise<Float32Array> {
  const { file } = page.directory.reader;
  if (page.contiguousOffset !== undefined) {
    const rowBytes = tileRowBytes(page);
    const bytes = await readBytes(file, page.contiguousOffset + rows.first * rowBytes, lengthOf(rows) * rowBytes);
    return decodeFloats(bytes, page.encoding);
  }
  const values = new Float32Array(lengthOf(rows) * page.columns);
  const [across, planes] = [tilesAcross(page), planeCount(page)];
  const firstBand = Math.floor(rows.first / page.tile.rows);
  const count = (Math.ceil(rows.end / page.tile.rows) - firstBand) * across;
  for (let plane = 0; plane < planes; plane++) {
    const packed = await readTiles(page, (plane * tilesDown(page) + firstBand) * across, count);
    packed.forEach((bytes, index) => {
      const top = (firstBand + Math.floor(index / across)) * page.tile.rows;
      const left = (index % across) * page.tile.columns;
      const tile = decodeTile(page, bytes, Math.min(page.tile.rows, page.rows - top));
      const shared = overlapOf(rows, { first: top, end: top + page.tile.rows });
      const width = Math.min(page.tile.columns, page.columns - left);
      for (let row = shared.first; row < shared.end; row++) {
        const [from, to] = [(row - top) * page.tile.columns, (row - rows.first) * page.columns + left];
        for (let i = 0; i < width; i++) values[to + i] += tile[from + i];
      }
    });
  }
  return planes === 1 ? values : values.map((sum) => sum / planes);
}

/** The stored bytes of a run of tiles: in one read where they lie together, as they nearly always do. */
async function readTiles({ directory, offsetsTag, byteCountsTag }: Page, first: number, count: number) {
  const { file } = directory.reader;
  const offsets = await directory.numbers(offsetsTag, first, count);
  const lengths = await directory.numbers(byteCountsTag, first, count);
  const gapAfter = (index: number) => offsets[index + 1] - offsets[index] - lengths[index];
  const tiles: Uint8Array[] = [];
  for (let start = 0, last = 0; start < count; start = ++last) {
    while (gapAfter(last) >= 0 && gapAfter(last) < 64) last++;
    const run = await readBytes(file, offsets[start], offsets[last] + lengths[last] - offsets[start]);
    for (let i = start; i <= last; i++) tiles.push(run.subarray(offsets[i] - offsets[start]).subarray(0, lengths[i]));
  }
  return tiles;
}

function decodeTile(page: Page, packed: Uint8Array, rows: number): Float32Array {
  const { directory, channels, tile } = page;
  const rowBytes = tileRowBytes(page);
  const bytes = page.codec.unpack(packed, tile.rows * rowBytes, directory.reader.file);
  if (bytes.length < rows * rowBytes) throw directory.reader.damaged('a strip or tile holds too few pixels');
  const row = { rowLength: tile.columns * channels, channels };
  const samples = undoPredictor(bytes.subarray(0, rows * rowBytes), page.predictor, page.encoding, row);
  return meanOfChannels(samples, channels, Math.min(channels, page.colours));
}
