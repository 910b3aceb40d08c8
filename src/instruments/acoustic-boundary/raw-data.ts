import { matrixOf } from '../../math/dense/matrix';
import type { RawData } from '../instrument';
import { countingAxis, type DrawingView, drawingIn, type ImageView } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { type Echoes, readEchoes, speedAtWall } from './echoes';
import { alongFace, type Face, type TankSetup } from './tank';

export const echoRawData: RawData<TankSetup> = {
  async overview({ scan, setup }, work) {
    const echoes = await readEchoes(scan, setup, work);
    const figures = [{ title: 'Speed at the wall', value: speedAtWall(echoes), unit: 'mm/µs' }];
    return { frames: echoes.sources.length, frameTitle: 'Source', figures, views: [] };
  },
  async frame({ scan, setup }, source, work) {
    const echoes = await readEchoes(scan, setup, work);
    checkFrameIndex(source, echoes.sources.length, 'source');
    return [gatherOf(echoes, source), planOf(echoes, source)];
  },
};

function gatherOf({ faces, sources, steps, timeStep, response }: Echoes, source: number): ImageView {
  const count = 2 * steps + 1;
  const gather = matrixOf(
    count,
    faces.length,
    (time, face) => response[(time * faces.length + face) * sources.length + source],
  );
  return {
    kind: 'image',
    title: 'Gather',
    unit: '',
    colourMap: 'Inferno',
    values: Float32Array.from(gather.values),
    x: countingAxis('Receiver', faces.length, 0),
    y: { title: 't', unit: 'µs', first: 0, step: timeStep, count },
  };
}

function planOf({ faces, sources }: Echoes, chosen: number): DrawingView {
  const lineOf = (face: Face) => [alongFace(face, -0.35), alongFace(face, 0.35)];
  const firing = sources.map((source) => faces[source]);
  const silent = faces.filter((face) => !firing.includes(face));
  return {
    ...drawingIn('mm'),
    title: 'Tank',
    hint: 'Click a source',
    unit: '',
    overlays: [
      { kind: 'lines', lines: firing.map(lineOf), tone: 'blue' },
      ...(silent.length > 0 ? [{ kind: 'lines', lines: silent.map(lineOf), label: 'Only listens' } as const] : []),
      { kind: 'dots', points: [firing[chosen].middle], tone: 'amber' },
    ],
    targets: firing.map((face, frame) => ({ frame, shape: lineOf(face) })),
  };
}
