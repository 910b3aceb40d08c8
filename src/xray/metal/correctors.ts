// The methods that mend the line integrals, and backproject them.
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { sizeOf } from '../../model/grid';
import { wholeRange } from '../../model/range';
import { largestOf } from '../iterative/solvers';
import { runStep } from '../iterative/vector-steps';
import { flattenToPrior, measureStreaks, pasteMetal } from './image-steps';
import { addHardening, bridgeTrace } from './ray-steps';
import { backproject, locateMetal, project, requirePlane, type Scene, viewBatches } from './scene';

export interface Corrector {
  /** How many times it projects or backprojects. */
  readonly passes: number;
  /** Whether it needs each slice on its own. */
  readonly isPlanar: boolean;
  /** Gives the image on the scene's grid. It may overwrite the measured values. */
  correct(scene: Scene, work: Work): Promise<Float32Array>;
}

const during = (work: Work, from: number, to: number): Work => ({ ...work, ...stepOf(work, from, to) });

async function bridged(scene: Scene, trace: { lengths: Float32Array; prior?: Float32Array }, work: Work) {
  const inputs = viewBatches(scene, work).map((batch) => ({ ...batch, ...trace, rays: scene.measured }));
  await work.pool.map(bridgeTrace, inputs, { signal: work.signal });
  return backproject(scene, scene.measured, work);
}

/** Linear interpolation across the metal's trace (Kalender, Hebel and Ebersberger, Radiology 164 (1987) 576). */
export const linearCorrector: Corrector = {
  passes: 3,
  isPlanar: false,
  async correct(scene, work) {
    const { rough, metal, lengths } = await locateMetal(scene, during(work, 0, 0.4));
    const values = await bridged(scene, { lengths }, during(work, 0.6, 1));
    await work.pool.run(pasteMetal, { values, rough, metal }, { signal: work.signal });
    return values;
  },
};

/** Interpolation in units of a prior image's projections (Meyer et al., Medical Physics 37 (2010) 5482). */
export const normalisedCorrector: Corrector = {
  passes: 5,
  isPlanar: false,
  async correct(scene, work) {
    const { pool, signal } = work;
    const { rough, metal, lengths } = await locateMetal(scene, during(work, 0, 0.2));
    const image = await bridged(scene, { lengths }, during(work, 0.4, 0.6));
    const { bulk } = scene.levels;
    await pool.run(flattenToPrior, { values: image, size: sizeOf(scene.grid), metal, bulk }, { signal });
    const values = await bridged(scene, { lengths, prior: await project(scene, image, work) }, during(work, 0.8, 1));
    await pool.run(pasteMetal, { values, rough, metal }, { signal });
    return values;
  },
};

/** The values of κ to try: the argument of sinh on the longest path through metal. */
const hardenings = Array.from({ length: 24 }, (_, step) => (step + 1) / 2);

/** The beam-hardening corrector of Park, Hwang and Seo (IEEE TMI 35 (2016) 480), with the κ that leaves fewest streaks. */
export const hardeningCorrector: Corrector = {
  passes: 2 + hardenings.length,
  isPlanar: true,
  async correct(scene, work) {
    requirePlane(scene);
    const { measured, grid, levels } = scene;
    const { rough, metal, lengths } = await locateMetal(scene, during(work, 0, 0));
    const longest = await largestOf(lengths, work);
    if (longest === 0) return rough;
    const rays = sharedFloats(measured.length);
    let best = { values: rough, streaks: Number.POSITIVE_INFINITY };
    for (const [index, hardening] of hardenings.entries()) {
      const perLength = hardening / longest;
      await runStep(addHardening, { rays, measured, lengths, perLength }, wholeRange(rays.length), work);
      const trial = during(work, index / hardenings.length, (index + 1) / hardenings.length);
      const values = await backproject(scene, rays, trial);
      const image = { values, size: sizeOf(grid), metal, bulk: levels.bulk };
      const streaks = await work.pool.run(measureStreaks, image, { signal: work.signal });
      if (streaks < best.streaks) best = { values, streaks };
    }
    return best.values;
  },
};
