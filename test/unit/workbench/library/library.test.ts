import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Library } from '../../../../src/workbench/library/library';
import { openWorkbench } from '../../../../src/workbench/workbench';
import { scratchFolder, testWork } from '../../../support/work';

const scanAt = (location) => ({
  kind: 'arrays',
  name: 'Scan',
  modality: 'xray',
  source: { path: location },
  arrays: {},
});
const volumeAt = (location) => ({ path: location, header: { grid: { size: [4, 5, 6] } } });
const namesIn = async (library) => (await library.list()).datasets.map(({ name }) => name).sort();

function storedLibrary() {
  const home = scratchFolder();
  cpSync('test/fixtures/library-1', home, { recursive: true });
  return home;
}

test('a library of format 1 opens whole, with its unfinished job', async () => {
  const home = storedLibrary();
  const { library, jobs } = await openWorkbench({ home, resources: testWork() });
  expect(await library.list()).toMatchObject({
    problems: [],
    datasets: [
      { name: 'Walnut #1', scanId: '00000000000000a1', path: library.resultPath('00000000000000b1') },
      { name: 'Walnut', source: { path: path.join(home, 'scans', 'walnut') }, recipe: { settings: { centre: 31.25 } } },
    ],
  });
  expect(jobs.list()).toMatchObject([
    { title: 'Reconstruct Walnut', status: { state: 'interrupted' }, canResume: true },
  ]);
});

test('a damaged or newer record hides only itself, is named, and is left unchanged', async () => {
  const library = new Library(storedLibrary());
  const [damaged, newer] = ['00000000000000d1', '00000000000000e1'].map((id) =>
    path.join(library.home, 'datasets', `${id}.json`),
  );
  writeFileSync(damaged, '{"format": 1, "kind": "sc');
  writeFileSync(newer, '{"format": 2}');
  expect(await namesIn(library)).toEqual(['Walnut', 'Walnut #1']);
  expect((await library.list()).problems).toEqual([
    expect.stringContaining(`${damaged} is damaged`),
    expect.stringContaining(`${newer} has format 2, from a newer Tomodesk`),
  ]);
  await expect(library.remove('00000000000000e1')).rejects.toThrow('newer');
  expect(readFileSync(newer, 'utf8')).toBe('{"format": 2}');
});

test('removing can be undone, and only ever deletes the data of results', async () => {
  const library = new Library(scratchFolder());
  const folders = [
    library.scanFolder(),
    path.join(scratchFolder(), 'mine.zarr'),
    library.resultPath('00000000000000f1'),
  ];
  for (const folder of folders) mkdirSync(folder, { recursive: true });
  const added = [
    await library.addScan(scanAt(folders[0])),
    await library.addVolume(volumeAt(folders[1])),
    await library.addVolume(volumeAt(folders[2]), { id: '00000000000000f1', name: 'Result' }),
  ];
  for (const { id } of added) await library.remove(id);
  await library.purgeRemoved();
  expect(await namesIn(library)).toEqual([]);
  await library.restore(added[2].id);
  expect(await namesIn(library)).toEqual(['Result']);

  await library.remove(added[2].id);
  await library.purgeRemoved(Date.now());
  expect(folders.map(existsSync)).toEqual([true, true, false]);
});

test('opening a scan again keeps its record, and changes made at once are all kept', async () => {
  const library = new Library(scratchFolder());
  const { id } = await library.addScan(scanAt(path.resolve('/data/scan')));
  const recipe = { format: 1, settings: { bin: 2 } };
  await Promise.all([
    library.update(id, (scan) => ({ ...scan, name: 'Renamed' })),
    library.update(id, (scan) => ({ ...scan, recipe })),
  ]);
  expect(await library.addScan(scanAt(path.resolve('/data/scan')))).toMatchObject({ id, name: 'Renamed', recipe });
});

test('a moved library still finds its own results', async () => {
  const [before, after] = ['before', 'after'].map((name) => new Library(path.join(scratchFolder(), name)));
  const { id } = await before.addVolume(volumeAt(before.resultPath('00000000000000f1')), { id: '00000000000000f1' });
  renameSync(before.home, after.home);
  expect((await after.volume(id)).path).toBe(after.resultPath(id));
});
