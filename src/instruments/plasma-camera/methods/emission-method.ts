// What the four methods share: the choice of chords, the run of frames on the pool, and the warnings.
import { defineTask, type TaskContext } from '../../../compute/task';
import { forEachInRow, multiplySparse, sparseFromRows } from '../../../math/sparse';
import { mean } from '../../../math/summaries';
import { InputError } from '../../../model/errors';
import type { Method } from '../../instrument';
import { channelsInUse, listChannels } from '../../shared/channels';
import { solveFrames } from '../../shared/frame-runs';
import { solvedPlan } from '../../shared/solved-plan';
import { analyseFrame, type SolvedFrame } from '../analysis';
import { type CameraData, type CameraFrame, readCameraData } from '../camera-data';
import { geometryMatrix, isPoloidal } from '../chords';
import type { PlasmaSetup } from '../setup';
import { emissivityHeader } from '../vessel';
import type { CommonParameters, FrameFit, Inversion } from './inversion';

interface Job<Parameters> extends Pick<CameraData, 'vessel' | 'chords' | 'frames'> {
  readonly used: readonly number[];
  readonly parameters: Parameters;
}

export function emissionMethod<Parameters extends CommonParameters>(
  inversion: Inversion<Parameters>,
): Method<PlasmaSetup, Parameters> {
  const { id, title, summary } = inversion;
  const task = defineTask(`plasma-camera.${id}`, (job: Job<Parameters>, context) => fitFrames(inversion, job, context));
  return {
    id,
    title,
    summary,
    parameters: inversion.parameters,
    tasks: [task],
    async plan(problem, work) {
      const { parameters } = problem;
      const data = await readCameraData(problem, work);
      const { vessel, chords, frames } = data;
      const { used, warnings } = chooseChords(data, parameters.exclude, inversion.isPoloidalOnly);
      return solvedPlan(problem, work, {
        id,
        header: emissivityHeader(vessel, data.isRun ? frames.length : undefined),
        warnings: [...data.warnings, ...warnings, ...(inversion.check?.(vessel, parameters) ?? [])],
        async solve(options) {
          const solution = await solveFrames(
            task,
            { vessel, chords, frames, used, parameters },
            vessel.grid,
            work.pool,
            options,
          );
          return { ...solution, warnings: misfitWarnings(solution.solved, parameters.misfit) };
        },
        analyse({ solved }, focus) {
          const { figures, views } = analyseFrame(
            data,
            used,
            parameters.exclude,
            solved,
            Math.min(focus.frame, solved.length - 1),
          );
          const own = inversion.explain(vessel, parameters, focus);
          return { figures, views: [...views, ...own.views], dials: own.dials };
        },
      });
    },
  };
}

function fitFrames<Parameters extends CommonParameters>(
  inversion: Inversion<Parameters>,
  { vessel, chords, frames, used, parameters }: Job<Parameters>,
  context: TaskContext,
): SolvedFrame[] {
  const geometry = geometryMatrix(chords, vessel.grid);
  const prepare = ({ errors }: CameraFrame) => {
    const sight = {
      vessel,
      chords: used.map((chord) => chords[chord]),
      errors: Float64Array.from(used, (chord) => errors[chord]),
      geometry: sparseFromRows(used.length, geometry.columns, (row, add) =>
        forEachInRow(geometry, used[row], (node, length) => add(node, length / errors[used[row]])),
      ),
      target: parameters.misfit * used.length,
      throwIfCancelled: () => context.throwIfCancelled(),
    };
    return inversion.prepare(sight, parameters);
  };
  let fit: ((data: Float64Array) => FrameFit) | undefined;
  return frames.map((frame, index) => {
    context.throwIfCancelled();
    context.reportProgress(index / frames.length);
    const { signals, errors } = frame;
    if (!fit || used.some((chord) => errors[chord] !== frames[index - 1].errors[chord])) fit = prepare(frame);
    const { image, tradeOff } = fit(Float64Array.from(used, (chord) => signals[chord] / errors[chord]));
    const fitted = multiplySparse(geometry, image);
    const residuals = fitted.map((value, chord) => (signals[chord] - value) / errors[chord]);
    const misfit = mean(used.map((chord) => residuals[chord] ** 2));
    return { image: Float32Array.from(image), fitted, residuals, misfit, tradeOff };
  });
}

const leastChords = 3;
const mostChords = 2000;

function chooseChords(data: CameraData, exclude: readonly number[], isPoloidalOnly = false) {
  const { chords, frames } = data;
  const hasReading = (chord: number) =>
    frames.every(({ signals, errors }) => Number.isFinite(signals[chord] / errors[chord]));
  const live = channelsInUse(
    chords.map((_, chord) => hasReading(chord)),
    exclude,
  );
  const used = live.used.filter((chord) => !isPoloidalOnly || isPoloidal(chords[chord]));
  if (used.length < leastChords || used.length > mostChords) {
    throw new InputError(
      `This method can use ${used.length} of the ${chords.length} chords, and takes ${leastChords} to ${mostChords}. Check data.signals and exclude, or try another method.`,
    );
  }
  const dropped = live.used.length - used.length;
  const dark = used.filter((chord) => isDarkAmongBright(data, chord));
  const warnings = [
    dropped > 0 && `${dropped} toroidal chords are left out. smooth-emission and natural-basis can use them.`,
    dark.length > 0 &&
      `Channels read nothing between bright neighbours: ${listChannels(dark)}. If they are dead, switch them off with exclude.`,
  ];
  return { used, warnings: [...live.warnings, ...warnings.filter((warning) => warning !== false)] };
}

/** In units of a channel's error. */
const darkBelow = 3;
const brightAbove = 15;

function isDarkAmongBright({ frames, cameras }: CameraData, chord: number): boolean {
  const brightness = (channel: number) => mean(frames.map(({ signals, errors }) => signals[channel] / errors[channel]));
  const isBright = (channel: number) => cameras[channel] === cameras[chord] && brightness(channel) > brightAbove;
  return brightness(chord) < darkBelow && isBright(chord - 1) && isBright(chord + 1);
}

const toleratedMisfit = 1.5;

function misfitWarnings(frames: readonly SolvedFrame[], wanted: number): string[] {
  const worst = frames.reduce((most, { misfit }) => Math.max(most, misfit), 0);
  if (frames.some(({ tradeOff }) => tradeOff?.end === 'smoothest'))
    return [
      'The signals hardly rise above their errors, so the image is the smoothest that was tried. Check data.errors.',
    ];
  if (worst <= toleratedMisfit * wanted && !frames.some(({ tradeOff }) => tradeOff?.end)) return [];
  return [
    `The image does not fit the signals: the misfit is ${worst.toPrecision(3)} for each chord, not ${wanted}. Look for faulty channels and too small errors, or try another method.`,
  ];
}
