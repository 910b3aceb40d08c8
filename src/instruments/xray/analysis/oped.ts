import { mean } from '../../../math/summaries';
import { dot } from '../../../math/vectors';
import { circle } from '../../../model/drawing';
import { filteredBackprojection } from '../../../xray/fbp/fbp';
import { degrees } from '../../../xray/geometry';
import { expandOnDisc, surveyExpansion } from '../../../xray/oped/oped';
import { nodesOf, type Rays } from '../../../xray/oped/rays';
import type { OpedSettings } from '../../../xray/oped/settings';
import type { ExpansionSurvey } from '../../../xray/oped/tasks';
import { filterSettingsSchema } from '../../../xray/settings';
import { type Analysis, type CurvesView, countingAxis, dialAt, type ImageView } from '../../raw-data';
import { differenceMap, type Showing, type SliceRun, sideBySide, sliceBy } from './showing';

/** The sinogram on its nodes and the size of its coefficients, or the slice beside another method's. */
export async function analyseExpansion(settings: OpedSettings, showing: Showing): Promise<Analysis> {
  const { prepared, focus, fullSlice, slice } = showing;
  const other = settings.variant === 'fast' ? 'exact' : 'fast';
  const rivals: [string, SliceRun][] = [
    [other, (...run) => expandOnDisc(prepared, { ...settings, variant: other }, ...run)],
  ];
  if (!prepared.geometry.nodes)
    rivals.push(['fbp', (...run) => filteredBackprojection(prepared, filterSettingsSchema.parse({}), ...run)]);
  const labels = ['The expansion', ...rivals.map(([name]) => `Beside ${name}`)];
  const dial = dialAt(focus, { id: 'shown', title: 'Show', count: labels.length, labels });
  const survey = await showing.remember(
    ['expansion', fullSlice],
    (work) => surveyExpansion(prepared, settings, fullSlice, work),
    ({ sinogram }) => sinogram.byteLength,
  );
  if (dial.position === 0) {
    return {
      figures: [{ title: 'Highest degree', value: survey.sizes.length - 1, unit: '' }],
      views: [coefficientCurve(survey, settings), sinogramImage(survey, showing.units.length)],
      dials: [dial],
    };
  }
  const [name, run] = rivals[dial.position - 1];
  const [own, rival] = [await showing.preview(slice), await sliceBy(showing, name, slice, run)];
  const differences = own.map((value, pixel) => value - rival[pixel]);
  const [zero, meanError] = showing.inUnits(Float32Array.of(0, mean(differences.map(Math.abs))));
  return {
    figures: [
      { title: 'Relative squared error', value: dot(differences, differences) / dot(rival, rival), unit: '' },
      { title: 'Mean error', value: meanError - zero, unit: showing.units.value },
    ],
    views: [
      {
        ...differenceMap(showing, slice, `${settings.variant} − ${name}`, own, rival),
        overlays: [{ kind: 'lines', lines: [circle(survey.rays.radius)] }],
      },
      ...sideBySide(showing, slice, { [name]: rival, [settings.variant]: own }),
    ],
    dials: [dial],
  };
}

/** Where the curve stops falling, further terms add only noise. */
function coefficientCurve({ sizes }: ExpansionSurvey, { degree }: OpedSettings): CurvesView {
  return {
    kind: 'curves',
    title: 'Coefficients',
    hint: 'Click to set the degree',
    unit: '',
    logarithmic: 'y',
    x: countingAxis('Degree k', sizes.length, 0),
    series: [{ label: '|Sₖ|, RMS over the views', values: sizes }],
    marks: degree === undefined ? [] : [degree],
    actions: Array.from(sizes, (_, k) => ({ settings: { degree: k } })),
  };
}

const mostMarkedNodes = 64;

function sinogramImage({ rays, sinogram, angles }: ExpansionSurvey, unit: string): ImageView {
  const count = sinogram.length / angles.length;
  const step = degrees(angles[angles.length - 1] - angles[0]) / (angles.length - 1) || 1;
  const every = Math.ceil(rays.n / mostMarkedNodes);
  const points = nodePlaces(rays)
    .filter((_, node) => node % every === 0)
    .map((u) => [u, degrees(angles[angles.length >> 1])] as const);
  return {
    kind: 'image',
    title: 'Sinogram on the nodes',
    unit: '',
    values: sinogram,
    x: { title: 'u', unit, first: -rays.radius, step: (2 * rays.radius) / (count - 1), count },
    y: { title: 'Angle', unit: '°', first: degrees(angles[0]), step, count: angles.length },
    overlays: [{ kind: 'dots', points, tone: 'amber', label: every > 1 ? `One node in ${every}` : 'Nodes' }],
  };
}

function nodePlaces({ nodeType, n, radius }: Rays): number[] {
  const { start, count } = nodesOf(nodeType, n);
  return Array.from({ length: count }, (_, node) => radius * Math.cos(((start + node) * Math.PI) / n));
}
