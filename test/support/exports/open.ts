import path from 'node:path';
import { openScan } from '../../../src/formats/open-scan';
import { scratchFolder } from '../work';
import { writeFiles } from './containers';

/** Writes files into a fresh folder, and opens that or the `picked` path inside it. */
export function openExport(files, picked = '.', choices = undefined) {
  return openScan({ path: path.join(writeFiles(scratchFolder(), files), picked), choices });
}

export const wholeImage = (stack, image = 0) => stack.read(image, { first: 0, end: stack.rows });

/** The first value of each image. */
export const firstValues = (stack) =>
  Promise.all(Array.from({ length: stack.count }, async (_, image) => (await wholeImage(stack, image))[0]));

export const without = (files, ...names) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));
