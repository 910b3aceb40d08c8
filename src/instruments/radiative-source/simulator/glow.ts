import { defineTask } from '../../../compute/task';
import { matrixFromRows, rowOf, transposed } from '../../../math/dense/matrix';
import type { SquareMap } from '../disc-data';
import { detectorAngle, hullOf } from '../hull';
import type { DiscControls } from './controls';
import { mapOf, phantomOf } from './phantom';
import { type Medium, radianceAtRim, scatteredToward, solveTransport } from './transport';

const resolutions = { usual: { side: 65, directions: 64, modes: 16 }, fine: { side: 161, directions: 120, modes: 24 } };
/** The phantom is drawn four times finer than the method's cells. */
const mapSide = 401;

function mediumOf(controls: DiscControls): Medium {
  const phantom = phantomOf(controls);
  const [source, absorption, scattering] = (['source', 'absorption', 'scattering'] as const).map((property) =>
    mapOf(phantom, property, mapSide, phantom.radius),
  );
  const extinction = { side: mapSide, values: absorption.values.map((value, at) => value + scattering.values[at]) };
  return { source, scattering, extinction, anisotropy: controls.anisotropy };
}

export interface Glow {
  /** As [detector][direction], without noise. */
  readonly radiance: Float64Array;
  /** The mean radiance over the directions. */
  readonly mean: SquareMap;
}

/** About so many sweeps settle the light, and they are half of the work. */
const usualSweeps = 15;

export const simulateGlow = defineTask('radiative-source.glow', (controls: DiscControls, context): Glow => {
  const { detectors, directions, anisotropy } = controls;
  const [medium, hull] = [mediumOf(controls), hullOf([controls.arcStart, controls.arcEnd])];
  let sweeps = 0;
  const light = solveTransport(medium, resolutions[controls.accuracy], () => {
    context.throwIfCancelled();
    context.reportProgress(Math.min(1, sweeps++ / usualSweeps) / 2);
  });
  const byDirection = Array.from({ length: directions }, (_, direction) => {
    context.throwIfCancelled();
    context.reportProgress((1 + direction / directions) / 2);
    const angle = (2 * Math.PI * direction) / directions;
    const scattered = scatteredToward(light, anisotropy, angle);
    return new Float64Array(detectors).map((_zero, detector) =>
      radianceAtRim(medium, scattered, detectorAngle(hull, detectors, detector), angle),
    );
  });
  return {
    radiance: transposed(matrixFromRows(byDirection)).values,
    mean: { side: light.side, values: rowOf(light.terms, 0).slice() },
  };
});
