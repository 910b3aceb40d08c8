import type { Overlay, PlanePoint } from '../../model/drawing';
import type { RawData } from '../instrument';
import { type DrawingView, drawingIn } from '../raw-data';
import { angleOf, exitCosine, type RingSetup } from '../shared/flow-ring/ring';
import { readingsImage, wallOf } from '../shared/flow-ring/views';
import { checkFrameIndex } from '../shared/frame-checks';
import { type BeamSums, noiseRatio, readBeamSums } from './beam-sums';

const arraysOf = ({ doppler, moment }: BeamSums) => [
  { title: 'Doppler sum', unit: 'mm·m/s', values: doppler },
  ...(moment ? [{ title: 'First moment', unit: 'mm²·m/s', values: moment }] : []),
];

export const dopplerRawData: RawData<RingSetup> = {
  async overview({ scan }, work) {
    const sums = await readBeamSums(scan, work);
    return {
      frames: sums.transducers,
      frameTitle: 'Transducer',
      figures: [{ title: 'Noise over signal', value: 100 * noiseRatio(sums), unit: '%' }],
      views: arraysOf(sums).map(({ title, unit, values }) => readingsImage(title, unit, sums, values)),
    };
  },
  async frame({ scan, setup }, transducer, work) {
    const sums = await readBeamSums(scan, work);
    checkFrameIndex(transducer, sums.transducers, 'transducer');
    return arraysOf(sums).map(
      ({ title, unit, values }): DrawingView => ({
        ...drawingIn('mm'),
        title: `${title}: rosettes`,
        unit,
        overlays: rosettes(sums, values, setup.radius, transducer),
      }),
    );
  },
};

const rosetteCount = 8;
const longestPetal = 0.5;

/** At a few transducers, from the chosen one on, the size of the reading against its direction. */
function rosettes(sums: BeamSums, values: Float64Array, radius: number, chosen: number): Overlay[] {
  const { transducers, directions } = sums;
  const scale = (longestPetal * radius) / (values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1);
  const shown = Array.from({ length: rosetteCount }, (_, index) => {
    const transducer = (chosen + Math.round((index * transducers) / rosetteCount)) % transducers;
    const angle = angleOf(transducer, transducers);
    return { transducer, centre: [radius * Math.cos(angle), radius * Math.sin(angle)] as const };
  });
  const petals = (sign: number) =>
    shown.map(({ transducer, centre: [x, y] }) =>
      Array.from({ length: directions + 1 }, (_, step): PlanePoint => {
        const direction = step % directions;
        const value = exitCosine(sums, transducer, direction) > 0 ? values[transducer * directions + direction] : 0;
        const [length, angle] = [scale * Math.max(0, sign * value), angleOf(direction, directions)];
        return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
      }),
    );
  return [
    wallOf(radius),
    { kind: 'lines', lines: petals(1), tone: 'red', label: 'Positive' },
    { kind: 'lines', lines: petals(-1), tone: 'blue', label: 'Negative' },
    { kind: 'dots', points: [shown[0].centre], tone: 'amber' },
  ];
}
