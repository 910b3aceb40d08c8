import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openScan } from '../../../../src/formats/open-scan';
import { InputError } from '../../../../src/model/errors';
import { Station } from '../../../../src/workbench/acquire/station';
import { openWorkbench } from '../../../../src/workbench/workbench';
import { ringInstrument } from '../../../support/ring-instrument';
import { simulated } from '../../../support/simulate';
import { scratchFolder, testWork } from '../../../support/work';

const small = {
  columns: 16,
  rows: 4,
  pixel: 6,
  views: 40,
  exposure: 0.02,
  gain: 0.05,
  zingers: 1,
  wobble: 0.2,
  seed: 5,
};
const eventually = (read) => expect.poll(read, { interval: 2, timeout: 60_000 });

async function warmStation(instrument) {
  const workbench = await openWorkbench({ home: scratchFolder(), resources: testWork() });
  const station = instrument ? new Station(instrument, workbench) : workbench.scanners.station('xray');
  onTestFinished(() => workbench.close());
  const give = async (command, controls) => {
    await station.device.command(command, controls);
    await station.device.idle();
  };
  station.driver.pace = 'fast';
  await give('warm-up');
  return { workbench, station, give };
}

/** Starts a scan whose frames come only when `allow` lets them. */
async function startGated({ station }, controls) {
  await station.device.command('calibrate', controls);
  await station.device.idle();
  const expose = station.driver.expose.bind(station.driver);
  let allowed = 0;
  vi.spyOn(station.driver, 'expose').mockImplementation(async function* (first, signal) {
    let next = first;
    for await (const frame of expose(first, signal)) {
      await vi.waitUntil(() => next < allowed || signal.aborted, { interval: 1, timeout: 60_000 });
      next++;
      yield frame;
    }
  });
  await station.device.command('start', controls);
  return async (frames) => {
    allowed = frames;
    await eventually(() => station.status.scan?.frames).toBe(frames);
  };
}

test('a command that does not fit the state is refused with a reason', async () => {
  const { station, give } = await warmStation();
  await expect(give('pause')).rejects.toThrow('Cannot pause: the instrument is ready, and no scan is running.');
  await expect(give('start', { views: 0 })).rejects.toThrow('views cannot be 0');
  station.driver.setDoor(true);
  await expect(give('start', small)).rejects.toThrow('an interlock is open. Close the door.');
  expect(station.status.state).toBe('ready');
  await give('switch-off');
  await expect(give('calibrate')).rejects.toThrow('the instrument is off. Warm it up first.');
});

test('a pause and an interlock lose no frame: the scan equals the command line’s, byte for byte', async () => {
  const bench = await warmStation();
  const { workbench, station, give } = bench;
  const allow = await startGated(bench, small);
  await allow(7);
  await give('pause');
  expect(station.status.state).toBe('paused');
  await station.device.command('resume');
  await allow(19);
  station.driver.setDoor(true);
  await station.device.idle();
  expect(station.status).toMatchObject({
    state: 'fault',
    fault: 'An interlock stopped the beam.',
    scan: { frames: 19 },
  });
  await expect(give('reset')).rejects.toThrow('an interlock is open');
  station.driver.setDoor(false);
  await give('reset');
  await station.device.command('resume');
  await allow(40);
  await eventually(() => workbench.jobs.list()[0].status.state).toBe('done');

  const { folder, id } = station.status.scan;
  const twin = await simulated(small, testWork({ threads: 5 }));
  const other = await simulated({ ...small, seed: 6 });
  const bytes = (where, name) => readFileSync(path.join(where, `${name}.npy`));
  for (const name of ['projections', 'angles', 'flats', 'darks'])
    expect(bytes(folder, name)).toEqual(bytes(twin.folder, name));
  expect(bytes(folder, 'projections')).not.toEqual(bytes(other.folder, 'projections'));
  expect((await openScan({ path: folder })).warnings).toEqual([]);
  const { datasets } = await workbench.library.list();
  expect(datasets).toMatchObject([
    { name: expect.stringMatching(/^Truth of Lab micro-CT/), scanId: id },
    { id, summary: expect.stringContaining('40 views') },
  ]);
});

test.each(['abort', 'cancel', 'quit'])('after %s the scan opens with the views that it has', async (ending) => {
  const bench = await warmStation();
  const { workbench, station, give } = bench;
  await (await startGated(bench, small))(9);
  if (ending === 'abort') await give('abort');
  else await (ending === 'cancel' ? workbench.jobs.cancel(workbench.jobs.list()[0].id) : workbench.close());
  expect(station.status.state).toBe(ending === 'quit' ? 'off' : 'ready');
  const scan = await workbench.open.scan(station.status.scan.id);
  expect([scan.projections.count, scan.angles.length]).toEqual([9, 9]);
  expect(scan.warnings).toEqual(['The scan is unfinished: it has 9 of 40 frames.']);
});

test('a scan that is aborted before its first frame leaves nothing behind', async () => {
  const bench = await warmStation();
  await (await startGated(bench, small))(0);
  await bench.give('abort');
  expect(readdirSync(path.join(bench.workbench.library.home, 'scans'))).toEqual([]);
});

test('a full disk is a fault, and the scan goes on after a reset', async () => {
  const bench = await warmStation();
  const { station, give } = bench;
  const allow = await startGated(bench, { ...small, views: 5 });
  await allow(2);
  vi.spyOn(station.acquisition, 'append').mockRejectedValueOnce(new InputError('The disk is full.'));
  const finished = allow(5);
  await eventually(() => station.status.fault).toBe('The disk is full.');
  await give('reset');
  await give('resume');
  await finished;
  expect((await openScan({ path: station.status.scan.folder })).angles).toEqual([0, 72, 144, 216, 288]);
});

test('an instrument with arrays of readings runs the same way, and no faster than its exposures', async () => {
  const { workbench, station, give } = await warmStation(ringInstrument);
  await give('calibrate');
  station.driver.pace = 'real-time';
  const started = performance.now();
  await give('start');
  expect(performance.now() - started).toBeGreaterThanOrEqual(12 * 20);
  const scan = await workbench.open.scan(station.status.scan.id);
  expect(scan).toMatchObject({ kind: 'arrays', arrays: { chords: { shape: [12, 16] }, offsets: { shape: [16] } } });
  const { history } = station.acquisition.live.snapshot();
  expect(history.values).toEqual(Float32Array.from(await scan.arrays.chords.read()));
});
