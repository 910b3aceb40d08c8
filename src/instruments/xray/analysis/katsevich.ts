import { circle, type Overlay, type PlanePoint } from '../../../model/drawing';
import { positionAt, type Triple } from '../../../model/grid';
import { wholeRange } from '../../../model/range';
import { degrees, fanAngle, type Geometry, sourceHeight } from '../../../xray/geometry';
import { type StagePicture, showStages } from '../../../xray/katsevich/filter';
import { completeHeights, piInterval } from '../../../xray/katsevich/helix';
import { KappaLines } from '../../../xray/katsevich/kappa-lines';
import { type HelicalScan, katsevichScheme } from '../../../xray/katsevich/scheme';
import type { KatsevichSettings } from '../../../xray/katsevich/settings';
import { type NativeLayout, placeOf, sourceOf } from '../../../xray/native/layout';
import { type Analysis, axisOf, type CurvesView, type DrawingView, dialAt, type ImageView } from '../../raw-data';
import { mapOver, positionsAlong } from '../../shared/plane-grid';
import { turned } from '../../shared/solid';
import { mapOf, type Showing } from './showing';

const stageNames = ['g, as measured', 'g1, the derivative', 'g3, along the κ-lines', 'gF, filtered'];

/** One view at each step of the filter, and the π-line and π-interval of a picked voxel. */
export async function analyseHelix(
  scan: HelicalScan,
  settings: KatsevichSettings,
  showing: Showing,
): Promise<Analysis> {
  const { geometry, helix, radius } = scan;
  const { focus, slice, prepared, work } = showing;
  const voxel: Triple = [...withinRadius(focus.point ?? [radius / 3, 0], radius), positionAt(slice, 2, 0)];
  const [entering, leaving] = piInterval(geometry, voxel);
  const { layout, frames, needs, settings: filter } = katsevichScheme(scan, settings, showing.fullSlice, work.pool);
  const frameAt = (angle: number) =>
    Math.max(0, Math.min(frames.length - 1, Math.floor((angle - helix.first) / helix.step)));
  const count = frameAt(leaving) - frameAt(entering) + 1;
  const stage = dialAt(focus, { id: 'stage', title: 'Step', count: stageNames.length, labels: stageNames });
  const along = dialAt(focus, { id: 'along', title: 'View of the π-interval', count }, count >> 1);
  const frame = frameAt(entering) + along.position;
  const source = { kind: 'scan', correction: prepared.correction, hardening: prepared.finishing.hardening } as const;
  const job = { source, layout, settings: filter, frame, lines: needs(wholeRange(1)).lines };
  const [stages, values] = await Promise.all([
    work.pool.run(showStages, job, { signal: work.signal }),
    showing.preview(slice),
  ]);
  const { angle } = frames[frame];
  return {
    figures: [
      { title: 'π-interval', value: degrees(leaving - entering), unit: '°' },
      { title: 'View', value: degrees(angle), unit: '°' },
    ],
    views: [
      stageImage(stages[stage.position], stage.position, detectorOverlays(layout, shadowOf(geometry, angle, voxel))),
      helixDrawing(scan, voxel, [entering, angle, leaving]),
      sliceMap(scan, voxel, values, showing),
      heightsAlong(scan, voxel, showing),
    ],
    dials: [stage, along],
  };
}

function withinRadius([x, y]: PlanePoint, radius: number): PlanePoint {
  const share = Math.min(1, radius / Math.hypot(x, y));
  return [x * share, y * share];
}

function stageImage({ values, columns, rows }: StagePicture, stage: number, overlays: Overlay[]): ImageView {
  const onLines = stage === 2;
  return {
    kind: 'image',
    title: 'One view',
    hint: stageNames[stage],
    unit: '',
    values,
    isUpright: true,
    x: { ...columns, title: 'u', unit: 'mm' },
    y: { ...rows, title: onLines ? 'ψ' : 'v', unit: onLines ? '°' : 'mm' },
    overlays: onLines ? [] : overlays,
  };
}

const drawnKappaLines = 9;
const pointsPerLine = 33;

/** The Tam-Danielsson window lies between the shadows of the turn above the source and the turn below. */
function detectorOverlays(layout: NativeLayout, shadow: PlanePoint): Overlay[] {
  const { geometry } = layout;
  const { toAxis, toDetector } = sourceOf(geometry);
  const us = Array.from({ length: pointsPerLine }, (_, i) =>
    placeOf(layout, 0, (i * (geometry.columns - 1)) / (pointsPerLine - 1)),
  );
  const edge = (way: number) =>
    us.map((u): PlanePoint => {
      const fan = fanAngle(geometry, u);
      const rise = (toDetector * geometry.pitch * ((way * Math.PI) / 2 - fan)) / (2 * Math.PI * toAxis);
      return [u, rise / Math.cos(fan) ** (geometry.curved ? 1 : 2)];
    });
  return [
    { kind: 'lines', lines: new KappaLines(layout, drawnKappaLines).traces(us), tone: 'blue', label: 'κ-lines' },
    { kind: 'lines', lines: [edge(1), edge(-1)], tone: 'amber', label: 'Tam-Danielsson window' },
    { kind: 'dots', points: [shadow], tone: 'red', label: 'Voxel' },
  ];
}

function shadowOf(geometry: Geometry, angle: number, voxel: Triple): PlanePoint {
  const { toAxis, toDetector } = sourceOf(geometry);
  const [toward, side] = turned(voxel, [0, 0, -degrees(angle)]);
  const [depth, height] = [toAxis - toward, voxel[2] - sourceHeight(geometry, angle)];
  return geometry.curved
    ? [toDetector * Math.atan2(side, depth), (toDetector * height) / Math.hypot(side, depth)]
    : [(toDetector * side) / depth, (toDetector * height) / depth];
}

/** Three turns from the side and a little above, with the height stretched so that a turn rises by half the radius. */
function helixDrawing(
  { geometry, helix, radius }: HelicalScan,
  voxel: Triple,
  [entering, shown, leaving]: Triple,
): DrawingView {
  const { toAxis } = sourceOf(geometry);
  const stretch = toAxis / (2 * Math.abs(geometry.pitch));
  const seen = ([x, y, z]: Triple): PlanePoint => {
    const [across, away] = turned([x, y, 0], [0, 0, -degrees(entering) - 20]);
    return [across, 0.3 * away + stretch * (z - voxel[2])];
  };
  const sourceAt = (angle: number) =>
    seen([toAxis * Math.cos(angle), toAxis * Math.sin(angle), sourceHeight(geometry, angle)]);
  const path = (from: number, to: number) =>
    Array.from({ length: 201 }, (_, i) => sourceAt(from + ((to - from) * i) / 200));
  return {
    kind: 'drawing',
    title: 'The helix',
    hint: `Heights × ${Number(stretch.toPrecision(2))}`,
    unit: '',
    x: { title: '', unit: 'mm' },
    y: { title: '', unit: 'mm' },
    overlays: [
      {
        kind: 'lines',
        lines: [
          path(Math.max(helix.first, entering - 2 * Math.PI), Math.min(helix.last, leaving + 2 * Math.PI)),
          circle(radius).map(([x, y]) => seen([x, y, voxel[2]])),
        ],
      },
      { kind: 'lines', lines: [path(entering, leaving)], tone: 'blue', label: 'π-interval' },
      { kind: 'lines', lines: [[sourceAt(entering), sourceAt(leaving)]], tone: 'green', label: 'π-line' },
      { kind: 'dots', points: [sourceAt(shown)], tone: 'amber', label: 'Source' },
      { kind: 'dots', points: [seen(voxel)], tone: 'red' },
    ],
  };
}

function sliceMap(
  { geometry, helix, radius }: HelicalScan,
  [x, y, z]: Triple,
  values: Float32Array,
  showing: Showing,
): ImageView {
  const lacking = mapOver(showing.slice, (atX, atY) => {
    if (Math.hypot(atX, atY) > radius) return 0;
    const [bottom, top] = completeHeights(geometry, helix, atX, atY);
    return Number(z < bottom || z > top);
  });
  return {
    ...mapOf(showing, showing.slice, 'Slice', values),
    picksPoint: true,
    hint: 'Click to pick a voxel',
    overlays: [{ kind: 'dots', points: [[x, y]], tone: 'red' }],
    tints: lacking.includes(1)
      ? [{ label: 'Incomplete', tone: 'violet', values: Float32Array.from(lacking), full: 2 }]
      : [],
  };
}

function heightsAlong({ geometry, helix, radius }: HelicalScan, [x, y, z]: Triple, { slice }: Showing): CurvesView {
  const heights = Array.from(positionsAlong(slice, 0), (at) =>
    Math.hypot(at, y) > radius ? [] : completeHeights(geometry, helix, at, y),
  );
  return {
    kind: 'curves',
    title: 'Heights that are complete, along x',
    unit: 'mm',
    x: axisOf(slice, 0, 'mm'),
    marks: [x],
    series: [
      ...['From', 'To'].map((label, end) => ({
        label,
        values: Float32Array.from(heights, (ends) => ends[end] ?? Number.NaN),
      })),
      { label: 'This slice', style: 'dashed', values: Float32Array.from(heights, () => z) },
    ],
  };
}
