import { endOf, isEmpty, overlap, splitBox } from '../../analysis/blocks';
import type { Answer, Question } from '../../analysis/measurement';
import { boundsOf, type Region, regionsOf } from '../../analysis/region';
import { measureAngle, measureDistance } from '../../analysis/ruler';
import {
  describeContrast,
  describeStatistics,
  joinMoments,
  momentsTask,
  statisticsPiece,
} from '../../analysis/statistics';
import { mtfTask, porosityTask, profileTask } from '../../analysis/tasks';
import type { Work } from '../../compute/resources';
import { assertNever, InputError } from '../../model/errors';
import { sizeOf, spacingOf } from '../../model/grid';
import { type Box, layerCount, type Volume, wholeBox } from '../../model/volume';
import { measureResolution } from './resolution';

/** Answers a question about one layer of a volume. The window and the command line both come here. */
export async function measure(volume: Volume, question: Question, layer: number, work: Work): Promise<Answer> {
  checkLayer(volume, layer);
  const { header, path } = volume;
  const momentsIn = async (box: Box, region?: Region) => {
    const inputs = isEmpty(box) ? [] : splitBox(box, statisticsPiece).map((box) => ({ path, box, layer, region }));
    return joinMoments(await work.pool.map(momentsTask, inputs, work));
  };
  switch (question.kind) {
    case 'distance':
      return measureDistance(header, question);
    case 'angle':
      return measureAngle(header, question);
    case 'profile':
      return work.pool.run(profileTask, { ...question, path, layer }, work);
    case 'region':
    case 'contrast': {
      const [feature, background] = await Promise.all(
        regionsOf(question, spacingOf(header.grid)).map((region) =>
          momentsIn(overlap(boundsOf(region), wholeBox(header.grid)), region),
        ),
      );
      return background ? describeContrast(header, feature, background) : describeStatistics(header, feature);
    }
    case 'statistics':
      return describeStatistics(header, await momentsIn(boxWithin(volume, question.box)));
    case 'mtf':
      return work.pool.run(mtfTask, { ...question, box: boxWithin(volume, question.box), path, layer }, work);
    case 'porosity':
      return work.pool.run(porosityTask, { ...question, box: boxWithin(volume, question.box), path, layer }, work);
    case 'fsc':
      return measureResolution(volume, question.around, layer, work);
    default:
      return assertNever(question);
  }
}

export function checkLayer({ path, header }: Volume, layer: number): void {
  if (layer < layerCount(header)) return;
  throw new InputError(
    `${path} has ${header.frames ?? 1} frames of ${header.channels?.length ?? 1} channels. Count from 0.`,
  );
}

/** The box, which must lie inside the volume, or else the whole volume. */
export function boxWithin({ path, header }: Volume, box: Box = wholeBox(header.grid)): Box {
  const size = sizeOf(header.grid);
  if (!isEmpty(box) && endOf(box).every((end, axis) => end <= size[axis])) return box;
  throw new InputError(`The box does not lie inside ${path}, which has ${size.join(' × ')} voxels along x, y and z.`);
}
