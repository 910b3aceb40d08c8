import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { openScan } from '../../src/formats/open-scan';
import { rawDataOf } from '../../src/workbench/raw-data';
import { testWork } from './work';

const byTitle = (views) => Object.fromEntries(views.map((view) => [view.title, view]));

/** The raw-data views of a scan folder and of one frame, by their titles. */
export async function rawViewsOf(folder, settings = {}, frame = 0) {
  const rawData = rawDataOf(await openScan({ path: folder }), { format: 1, settings }, testWork());
  return byTitle([...(await rawData.overview()).views, ...(await rawData.frame(frame))]);
}

/** What a plan shows about its result: the views and the figures' values, by their titles. */
export async function analysisOf(plan, focus = {}) {
  const { views, figures } = await plan.analyse({ dials: {}, slice: 0, frame: 0, ...focus }, testWork());
  return { ...byTitle(views), ...Object.fromEntries(figures.map(({ title, value }) => [title, value])) };
}

/**
 * Replaces one array of a scan folder by a table as a German spreadsheet saves it, with a byte-order mark, a title,
 * semicolons and decimal commas. `change` may alter its rows.
 */
export async function saveAsSpreadsheet(folder, name, change = (rows) => rows) {
  const { shape, read } = await openNpyArray(path.join(folder, `${name}.npy`));
  const values = [...(await read())];
  const width = values.length / shape[0];
  const rows = Array.from({ length: shape[0] }, (_, row) => values.slice(row * width, (row + 1) * width));
  const lines = change(rows).map((row) => row.join(';').replaceAll('.', ','));
  writeFileSync(path.join(folder, `${name}.csv`), `\uFEFFTable of ${name}\r\n${lines.join('\r\n')}\r\n`);
  const manifest = path.join(folder, 'scan.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(`${name}.npy`, `${name}.csv`));
}
