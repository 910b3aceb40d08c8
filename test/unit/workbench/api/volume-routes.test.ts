import { expect, test } from 'vitest';
import { createZarrVolume } from '../../../../src/formats/zarr/writer';
import { decodePacket } from '../../../../src/model/packet';
import { createApp } from '../../../../src/workbench/api/app';
import { openWorkbench } from '../../../../src/workbench/workbench';
import { headerOf } from '../../../support/volumes';
import { scratchFolder, testWork } from '../../../support/work';

test('a result can be read at every level while it is being written, and only inside its bounds', async () => {
  const work = testWork();
  const workbench = await openWorkbench({ home: scratchFolder(), resources: work });
  const [app, id] = [createApp(workbench), '00000000000000c7'];
  const block = (query) => app.request(`/api/volumes/${id}/block?layer=0&${query}`);
  const valuesOf = async (query) => [...decodePacket(await (await block(query)).arrayBuffer())];
  expect((await app.request(`/api/volumes/${id}`)).status).toBe(400);

  const writer = await createZarrVolume(workbench.library.resultPath(id), headerOf({ size: [80, 4, 4] }), work);
  const revision = async () => (await (await app.request(`/api/volumes/${id}`)).json()).revision;
  expect(await revision()).toBe(0);
  await writer.write({ firstSlice: 0, values: new Float32Array(80 * 4 * 2).fill(7) });
  expect(await (await app.request(`/api/volumes/${id}`)).json()).toMatchObject({
    warnings: [expect.stringContaining('not finished')],
  });
  expect(await revision()).toBeGreaterThan(0);
  expect(await valuesOf('level=0&start=70,1,0&size=1,1,4')).toEqual([7, 7, 0, 0]);
  expect(await valuesOf('level=1&start=39,1,0&size=1,1,2')).toEqual([7, 0]);
  for (const query of [
    'level=1&start=39,0,0&size=2,1,1',
    'level=2&start=0,0,0&size=1,1,1',
    'level=0&start=-1,0,0&size=1,1,1',
  ]) {
    expect((await block(query)).status, query).toBe(400);
  }
});
