import type { Work } from '../../compute/resources';
import type { Tone } from '../../model/drawing';
import type { Problem, RawData } from '../instrument';
import { type CurvesView, type DrawingView, toneOfGroup } from '../raw-data';
import { channelHint, curvesByChannel, onlyAt, switchChannel } from '../shared/channels';
import { frameAt } from '../shared/frame-runs';
import { type CameraData, type CameraFrame, readCameraData } from './camera-data';
import { isPoloidal, lineOf, pathOf } from './chords';
import { vesselDrawing } from './drawings';
import { commonParameters } from './methods/inversion';
import type { PlasmaSetup } from './setup';

/** Chords that are drawn alike: those of one camera, or those that are off. */
interface Group {
  readonly label: string;
  readonly tone: Tone;
  readonly channels: readonly number[];
}

interface Shown extends CameraData {
  readonly exclude: readonly number[];
  readonly groups: readonly Group[];
}

export const plasmaRawData: RawData<PlasmaSetup> = {
  async overview(problem, work) {
    const shown = await readShown(problem, work);
    return {
      frames: shown.frames.length,
      frameTitle: 'Frame',
      figures: [],
      views: [chordPlan(shown), coverage(shown)],
    };
  },
  async frame(problem, index, work) {
    const shown = await readShown(problem, work);
    return [signalCurves(shown, frameAt(shown.frames, index))];
  },
};

async function readShown(problem: Problem<PlasmaSetup>, work: Work): Promise<Shown> {
  const data = await readCameraData(problem, work);
  const { exclude } = commonParameters.loose().parse(problem.parameters);
  const channels = [...data.chords.keys()];
  const isOff = (channel: number) => exclude.includes(channel + 1) || !Number.isFinite(data.frames[0].signals[channel]);
  const cameras = [...new Set(data.cameras)].map((camera, index) => ({
    label: `Camera ${camera}`,
    tone: toneOfGroup(index),
    channels: channels.filter((channel) => data.cameras[channel] === camera && !isOff(channel)),
  }));
  const groups: Group[] = [...cameras, { label: 'Off', tone: 'off', channels: channels.filter(isOff) }];
  return { ...data, exclude, groups: groups.filter((group) => group.channels.length > 0) };
}

function chordPlan({ vessel, chords, groups, exclude }: Shown): DrawingView {
  const paths = chords.map(pathOf);
  const fans = groups.map(({ tone, channels }) => ({
    kind: 'lines' as const,
    isFine: tone !== 'off',
    tone,
    lines: channels.map((channel) => paths[channel]),
  }));
  return {
    ...vesselDrawing(vessel, 'Chords', fans),
    targets: paths.map((shape, channel) => ({ shape, ...switchChannel(exclude, channel) })),
  };
}

function coverage({ vessel, chords, groups, exclude }: Shown): DrawingView {
  const points = chords.map((chord) => {
    const { angle, offset } = lineOf(chord, vessel.setup.centre);
    return isPoloidal(chord) ? [[(angle * 180) / Math.PI, offset] as const] : [];
  });
  return {
    kind: 'drawing',
    title: 'Coverage',
    hint: 'Poloidal chords',
    unit: '',
    isStretched: true,
    x: { title: 'ξ', unit: '°' },
    y: { title: 'p', unit: 'm' },
    overlays: groups.map(({ tone, channels }) => ({
      kind: 'dots',
      tone,
      points: channels.flatMap((channel) => points[channel]),
    })),
    targets: points.flatMap((shape, channel) =>
      shape.length > 0 ? { shape, ...switchChannel(exclude, channel) } : [],
    ),
  };
}

function signalCurves({ chords, groups, exclude }: Shown, { signals, errors }: CameraFrame): CurvesView {
  const bars = Float32Array.from(errors);
  return {
    ...curvesByChannel('Channel', chords.length, exclude),
    title: 'Signals',
    hint: channelHint,
    unit: 'W/m²',
    series: groups.map(({ label, tone, channels }) => ({
      label,
      tone,
      style: 'dots',
      values: onlyAt(channels, signals),
      errors: bars,
    })),
  };
}
