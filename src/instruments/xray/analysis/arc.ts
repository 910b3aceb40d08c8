import { circle, type PlanePoint } from '../../../model/drawing';
import { type Arc, exactOutline } from '../../../xray/arc/arc';
import { arcScheme } from '../../../xray/arc/scheme';
import type { ArcSettings } from '../../../xray/arc/settings';
import { chordEnds, fanAngleTo, weightsOn } from '../../../xray/arc/weights';
import { fieldOfView } from '../../../xray/field-of-view';
import { degrees, type Geometry, radians } from '../../../xray/geometry';
import { sourceOf } from '../../../xray/native/layout';
import { runScheme } from '../../../xray/native/run-scheme';
import { type Analysis, type CurvesView, type DrawingView, dialAt, drawingIn } from '../../raw-data';
import { type Showing, sideBySide, sliceBy } from './showing';

const weightings = ['parker', 'noo', 'arc'] as const;
const names = { parker: 'Parker', noo: 'Noo', arc: 'Arc' };

/** The two chords of a picked point and its weight in each view, or the slice under all three weightings. */
export async function analyseArc(arc: Arc, settings: ArcSettings, showing: Showing): Promise<Analysis> {
  const { prepared, focus, slice } = showing;
  const { geometry } = prepared;
  const dial = dialAt(focus, {
    id: 'shown',
    title: 'Show',
    count: 2,
    labels: ['A point’s chords', 'The three weightings'],
  });
  if (dial.position === 0) {
    const { radius } = fieldOfView(geometry);
    const isInField = focus.point && Math.hypot(...focus.point) <= radius;
    const point: PlanePoint = (isInField && focus.point) || onCircle(radius / 2, arc.start + arc.length / 2);
    return {
      figures: [],
      views: [topView(geometry, arc, point), weightCurves(geometry, arc, point, settings)],
      dials: [dial],
    };
  }
  const images: Record<string, Float32Array> = {};
  for (const weighting of weightings) {
    images[names[weighting]] = await sliceBy(showing, weighting, slice, (grid, write, work) =>
      runScheme(prepared, arcScheme(geometry, arc, { ...settings, weighting }, grid), write, work),
    );
  }
  return { figures: [], views: sideBySide(showing, slice, images), dials: [dial] };
}

const onCircle = (radius: number, angle: number): PlanePoint => [radius * Math.cos(angle), radius * Math.sin(angle)];

function topView(geometry: Geometry, arc: Arc, point: PlanePoint): DrawingView {
  const { toAxis } = sourceOf(geometry);
  const { radius } = fieldOfView(geometry);
  const sourceAt = (along: number) => onCircle(toAxis, arc.start + along);
  const { fromFirst, toLast } = chordEnds(arc, toAxis, point);
  return {
    ...drawingIn('mm'),
    title: 'The arc from above',
    hint: 'Click in the field to pick a point',
    unit: '',
    picksPoint: true,
    overlays: [
      { kind: 'lines', lines: [circle(toAxis)], tone: 'off' },
      { kind: 'lines', lines: [circle(radius)] },
      {
        kind: 'lines',
        lines: [exactOutline(arc, toAxis, radius) ?? circle(radius)],
        isFilled: true,
        tone: 'green',
        label: 'Exact',
      },
      {
        kind: 'lines',
        lines: [circle(toAxis, [0, 0], arc.start, arc.start + arc.length)],
        tone: 'amber',
        label: 'Source',
      },
      {
        kind: 'lines',
        lines: [
          [sourceAt(0), sourceAt(fromFirst)],
          [sourceAt(toLast), sourceAt(arc.length)],
        ],
        tone: 'blue',
        label: 'Chords',
      },
      { kind: 'dots', points: [point], tone: 'red' },
    ],
  };
}

function weightCurves(geometry: Geometry, arc: Arc, point: PlanePoint, { taper }: ArcSettings): CurvesView {
  const { toAxis } = sourceOf(geometry);
  const ends = chordEnds(arc, toAxis, point);
  const weigh = weightsOn(arc, radians(taper), Math.asin(fieldOfView(geometry).radius / toAxis));
  const weightOf = (weighting: (typeof weightings)[number], along: number) =>
    weighting === 'arc'
      ? (Number(along <= ends.fromFirst) + Number(along >= ends.toLast)) / 2
      : weigh[weighting](along, fanAngleTo(point, toAxis, arc.start + along));
  return {
    kind: 'curves',
    title: 'The point’s weight in each view',
    unit: '',
    x: { title: 'Angle', unit: '°', values: Float32Array.from(arc.along, (along) => degrees(arc.start + along)) },
    series: weightings.map((weighting) => ({
      label: names[weighting],
      values: Float32Array.from(arc.along, (along) => weightOf(weighting, along)),
    })),
    marks: [ends.toLast, ends.fromFirst].map((along) => degrees(arc.start + along)),
  };
}
