import { expect } from 'vitest';
import { measure } from '../../../src/workbench/inspection/measure';
import { writeVolume } from '../../support/volumes';
import { scratchFolder, testWork } from '../../support/work';

export const work = testWork();

export const volumeOf = (description, valueAt) => writeVolume(scratchFolder(), work, description, valueAt);

/** The answer, with each figure's value under its key. */
export async function ask(volume, question, layer = 0) {
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
  ];
  const answer = await measure(volume, { axes, ...question }, layer, work);
  return { ...answer, ...Object.fromEntries(answer.figures.map(({ key, value }) => [key, value])) };
}

/** The voxel index of a true position. */
export const indexAt = ({ header: { grid } }, position) =>
  position.map((place, axis) => (place - grid.centre[axis]) / grid.spacing[axis] + (grid.size[axis] - 1) / 2);

export function expectWithin(value, truth, share) {
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(share);
}
