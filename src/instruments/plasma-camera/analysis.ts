import { mean, standardDeviation } from '../../math/summaries';
import { type Analysis, type CurvesView, countingAxis } from '../raw-data';
import { curvesByChannel, onlyAt } from '../shared/channels';
import { mapOver } from '../shared/plane-grid';
import type { CameraData } from './camera-data';
import type { TradeOff } from './methods/inversion';
import { isDivertor, radiatedPower, type Vessel } from './vessel';

export interface SolvedFrame {
  readonly image: Float32Array;
  /** For every chord, in use or not: the image's line integral, and the signal less that, in units of its error. */
  readonly fitted: Float64Array;
  readonly residuals: Float64Array;
  /** The mean squared residual of the chords in use. */
  readonly misfit: number;
  readonly tradeOff?: TradeOff;
}

export function analyseFrame(
  data: CameraData,
  used: readonly number[],
  exclude: readonly number[],
  solved: readonly SolvedFrame[],
  frame: number,
): Analysis {
  const { vessel, chords } = data;
  const { image, fitted, residuals, misfit, tradeOff } = solved[frame];
  const { signals, errors } = data.frames[frame];
  const inUse = (values: Float64Array) => onlyAt(used, values);
  const byChannel = curvesByChannel('Channel', chords.length, exclude);
  const fit: CurvesView = {
    ...byChannel,
    title: 'Signals and fit',
    unit: 'W/m²',
    series: [
      { label: 'Measured', style: 'dots', values: inUse(signals), errors: inUse(errors) },
      { label: 'Fitted', values: Float32Array.from(fitted) },
    ],
  };
  const residualBars: CurvesView = {
    ...byChannel,
    title: 'Misfit of each chord',
    unit: 'σ',
    series: [{ label: 'Measured less fitted', style: 'bars', values: inUse(residuals) }],
  };
  return {
    figures: [
      ...powersOf(vessel).map(({ title, powerOf }) => ({ title, value: powerOf(image), unit: 'kW' })),
      { title: 'Misfit per chord', value: misfit, unit: '' },
    ],
    views: [
      ...[fit, residualBars, radialProfile(vessel, image)],
      ...(solved.length > 1 ? [powerOverTime(vessel, solved, frame)] : []),
      ...(tradeOff ? [tradeOffCurves(tradeOff)] : []),
    ],
  };
}

function powersOf(vessel: Vessel) {
  const kilowatts = (title: string, counts?: (height: number) => boolean) => ({
    title,
    powerOf: (image: Float32Array) => radiatedPower(vessel, image, counts) / 1000,
  });
  const divertor = kilowatts('Divertor power', (height) => isDivertor(vessel.setup, height));
  return [kilowatts('Radiated power'), ...(vessel.setup.divertorTop === undefined ? [] : [divertor])];
}

function powerOverTime(vessel: Vessel, solved: readonly SolvedFrame[], frame: number): CurvesView {
  const { frameTime } = vessel.setup;
  const frames = countingAxis('Frame', solved.length);
  const x = frameTime ? { ...frames, title: 'Time', unit: 'ms', first: 0, step: frameTime } : frames;
  return {
    kind: 'curves',
    title: 'Power over time',
    x,
    unit: 'kW',
    marks: [x.first + frame * x.step],
    series: powersOf(vessel).map(({ title, powerOf }) => ({
      label: title,
      values: Float32Array.from(solved, ({ image }) => powerOf(image)),
    })),
  };
}

const shells = { title: 'ρ', unit: '', first: 0.025, step: 0.05, count: 24 };

/** ρ is √ψ, or without a flux map the radius on the setup's ellipse. The divertor does not count. */
function radialProfile({ grid, setup, flux, inside }: Vessel, image: Float32Array): CurvesView {
  const { centre, radius, elongation } = setup;
  const radii = mapOver(grid, (x, y, node) => {
    if (!inside[node] || isDivertor(setup, y)) return Number.NaN;
    const elliptic = Math.hypot(x - centre[0], (y - centre[1]) / elongation) / radius;
    return flux ? Math.sqrt(Math.max(0, flux[node])) : elliptic;
  });
  const groups = Array.from({ length: shells.count }, (): number[] => []);
  for (const [node, rho] of radii.entries()) groups[Math.floor(rho / shells.step)]?.push(image[node]);
  const [values, errors] = [mean, standardDeviation].map((summary) =>
    Float32Array.from(groups, (group) => summary(group)),
  );
  return {
    kind: 'curves',
    title: 'Radial profile',
    hint: 'Bars: the spread round each surface',
    x: shells,
    unit: 'W/m³',
    series: [{ label: 'Mean emissivity', values, errors }],
    marks: [1],
  };
}

/** Figure 1 of the report, over three decades to either side of the chosen 1/λ. */
function tradeOffCurves({ strengths, components, weight }: TradeOff): CurvesView {
  const factors = new Float32Array(61).map((_, step) => 10 ** (step / 10 - 3));
  const sumAt = (factor: number, weighting: (strength: number) => number) =>
    strengths.reduce(
      (sum, strength, k) => sum + weighting(strength) * (components[k] / (factor * weight + strength)) ** 2,
      0,
    );
  const roughnessAt = (factor: number) => sumAt(factor, (strength) => strength);
  return {
    kind: 'curves',
    title: 'Misfit against roughness',
    hint: 'Without bounds',
    unit: '',
    logarithmic: 'both',
    marks: [1],
    x: { title: '1/λ, over the chosen', unit: '', values: factors },
    series: [
      {
        label: 'Misfit per chord',
        values: factors.map((factor) => sumAt(factor, () => (factor * weight) ** 2) / strengths.length),
      },
      { label: 'Relative roughness', values: factors.map((factor) => roughnessAt(factor) / roughnessAt(1)) },
    ],
  };
}
