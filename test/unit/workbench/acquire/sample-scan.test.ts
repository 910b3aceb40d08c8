import { expect, test } from 'vitest';
import { sampleControls } from '../../../../src/workbench/acquire/sample-scan';
import { simulation } from '../../../support/simulate';

test('the sample neither clips, starves nor leaves the field of view', async () => {
  expect((await simulation(sampleControls)).warnings).toEqual([]);
});
