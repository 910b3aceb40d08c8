import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { sizeOf } from '../../model/grid';
import { wholeRange } from '../../model/range';
import { largestOf } from '../iterative/solvers';
import { fill, runStep } from '../iterative/vector-steps';
import { labelPieces, splitPieces } from './image-steps';
import { discardCrossing, weighByDarkness } from './ray-steps';
import { type Metal, project, type Scene } from './scene';
import type { ModelSettings } from './settings';

/** The squared weight w of each ray: equation (3.2) of Wang et al., or (5.2) if binary. */
export async function rayWeights(
  scene: Scene,
  { metal, lengths }: Metal,
  settings: ModelSettings,
  work: Work,
): Promise<Float32Array> {
  const { measured } = scene;
  const [weights, all] = [sharedFloats(measured.length), wholeRange(measured.length)];
  if (settings.weights !== 'adaptive') {
    await runStep(fill, { target: weights, value: 1 }, all, work);
    if (settings.weights === 'binary')
      await runStep(discardCrossing, { weights, lengths: [lengths, lengths] }, all, work);
    return weights;
  }
  const starved = settings.highLevel * (await largestOf(measured, work));
  await runStep(weighByDarkness, { weights, measured, lengths, floor: settings.weightFloor, starved }, all, work);
  await discardOverlaps(scene, metal, weights, work);
  return weights;
}

/** Gives no weight to the rays through two pieces of metal. */
export async function discardOverlaps(
  scene: Scene,
  metal: Float32Array,
  weights: Float32Array,
  work: Work,
): Promise<void> {
  // The labels of two pieces differ in some binary digit, so 2 log₂ n projections find every ray through two of n.
  const options = { signal: work.signal };
  const { labels, count } = await work.pool.run(labelPieces, { values: metal, size: sizeOf(scene.grid) }, options);
  for (let digit = 0; 2 ** digit < count; digit++) {
    const masks = await work.pool.run(splitPieces, { labels, digit }, options);
    const crossed = [await project(scene, masks[0], work), await project(scene, masks[1], work)];
    await runStep(discardCrossing, { weights, lengths: crossed }, wholeRange(weights.length), work);
  }
}
