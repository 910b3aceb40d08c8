import { defineTask } from '../compute/task';
import type { Box } from '../model/volume';
import { denoiseTask } from './denoise';
import { fscTask } from './fsc';
import { type Lattice, type Sampling, sampleLattice } from './lattice';
import type { QuestionOf } from './measurement';
import { measureMtf } from './mtf';
import { measurePorosity } from './porosity/porosity';
import { measureProfile } from './profile';
import { phasesTask } from './sample-phases';
import { momentsTask } from './statistics';
import { surfaceTask } from './surface';

type Asked<Question> = Question & { readonly path: string; readonly layer: number };

export const profileTask = defineTask('analysis.profile', async (input: Asked<QuestionOf<'profile'>>, context) => {
  const volume = await context.openVolume(input.path);
  return measureProfile(volume, volume.header, input, input.layer);
});

export const mtfTask = defineTask('analysis.mtf', async (input: Asked<QuestionOf<'mtf'> & { box: Box }>, context) => {
  const volume = await context.openVolume(input.path);
  return measureMtf(volume, volume.header, input);
});

export const porosityTask = defineTask(
  'analysis.porosity',
  async (input: Asked<QuestionOf<'porosity'> & { box: Box }>, context) =>
    measurePorosity(await context.openVolume(input.path), input, context),
);

export const sliceTask = defineTask('analysis.slice', async (input: Asked<Sampling & { lattice: Lattice }>, context) =>
  sampleLattice(await context.openVolume(input.path), input.lattice, input, context.throwIfCancelled),
);

export const analysisTasks = [
  denoiseTask,
  fscTask,
  momentsTask,
  mtfTask,
  phasesTask,
  porosityTask,
  profileTask,
  sliceTask,
  surfaceTask,
];
