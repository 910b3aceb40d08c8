import { circle } from '../../model/drawing';
import type { RawData } from '../instrument';
import { type Curve, type CurvesView, type DrawingView, drawingIn, toneOfGroup } from '../raw-data';
import { channelHint, curvesByChannel, onlyAt, switchChannel } from '../shared/channels';
import { frameAt } from '../shared/frame-runs';
import { commonParameters } from './absorption-method';
import { type BeamData, readBeamData } from './beam-data';
import { directionsOf } from './beams';
import type { LaserSetup } from './setup';

export const laserRawData: RawData<LaserSetup> = {
  async overview(problem, work) {
    const { frames } = await readBeamData(problem, work);
    return { frames: frames.length, frameTitle: 'Frame', figures: [], views: [] };
  },
  async frame(problem, index, work) {
    const data = await readBeamData(problem, work);
    const { exclude } = commonParameters.loose().parse(problem.parameters);
    const integrals = frameAt(data.frames, index);
    const isOn = (beam: number) => Number.isFinite(integrals[beam]) && !exclude.includes(beam + 1);
    const shown = { ...data, integrals, exclude, isOn };
    return [ringPlan(shown), profiles(shown)];
  },
};

interface Shown extends BeamData {
  readonly integrals: Float64Array;
  readonly exclude: readonly number[];
  isOn(beam: number): boolean;
}

function ringPlan({ beams, grid, integrals, exclude, isOn }: Shown): DrawingView {
  const [x, y] = grid.centre;
  const radii = beams.flat().map((end) => Math.hypot(end[0] - x, end[1] - y));
  const isRing = Math.min(...radii) > 0.95 * Math.max(...radii);
  const on = [...beams.keys()].filter(isOn);
  return {
    ...drawingIn('m'),
    title: 'Beams',
    hint: 'By path integral',
    unit: 'm',
    colourMap: 'Viridis',
    overlays: [
      { kind: 'lines', lines: isRing ? [circle(Math.max(...radii), [x, y])] : [] },
      { kind: 'lines', lines: on.map((beam) => beams[beam]), values: on.map((beam) => integrals[beam]) },
      { kind: 'lines', lines: beams.filter((_, beam) => !isOn(beam)), tone: 'off' },
    ],
    targets: beams.map((shape, beam) => ({ shape, ...switchChannel(exclude, beam) })),
  };
}

function profiles({ beams, integrals, exclude, isOn }: Shown): CurvesView {
  const series = directionsOf(beams).map(
    ({ label, beams: members }, index): Curve => ({
      label,
      tone: toneOfGroup(index),
      style: 'dotted-line',
      values: onlyAt(members.filter(isOn), integrals),
    }),
  );
  const off = [...beams.keys()].filter((beam) => !isOn(beam));
  const marked = onlyAt(
    off,
    integrals.map((integral) => (Number.isFinite(integral) ? integral : 0)),
  );
  return {
    ...curvesByChannel('Beam', beams.length, exclude),
    title: 'Profiles',
    hint: channelHint,
    unit: 'm',
    series: off.length > 0 ? [...series, { label: 'Dead or off', tone: 'off', style: 'dots', values: marked }] : series,
  };
}
