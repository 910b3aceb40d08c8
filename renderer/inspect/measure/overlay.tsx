import type { PointerEvent } from 'react';
import { type DrawnQuestion, isDrawn, type Measurement } from '../../../src/analysis/measurement';
import type { Triple } from '../../../src/model/grid';
import { attempt } from '../../controls/toasts';
import { startDrag } from '../../viewers/image/drag';
import { type Point, useViewport } from '../../viewers/image/viewport';
import type { Plane, SliceName } from '../../viewers/volume/plane';
import { isDrawingTool } from '../bindings';
import { useInspected, useView } from '../inspected';
import { Label } from '../slices/overlays';
import { questionFor, startsShape } from './drawing';
import { headlineOf } from './figures';
import { answerMeasurement, instantAnswer, showMeasurement, useMeasurements } from './measurements';
import { liesOn, outlinesOf } from './outline';

const colours = { plain: '#ffd45e', chosen: '#5ef0ff' };

export function MeasurementOverlay({ name, plane }: { readonly name: SliceName; readonly plane: Plane }) {
  const inspected = useInspected();
  const { tool, draft, slabMode, slabThickness } = useView('tool', 'draft', 'slabMode', 'slabThickness');
  const { data = [] } = useMeasurements(inspected);
  const saved = data.map((measurement) => {
    const { id, layer, question } = measurement;
    const isShown =
      layer === inspected.source.layer && isDrawn(question) && liesOn(question, plane, slabMode ? slabThickness : 1);
    return isShown && <Saved key={id} {...{ measurement, question, plane }} />;
  });
  if (draft?.pane !== name || !isDrawingTool(tool)) return saved;
  const points = startsShape(tool, draft.points.length) ? [...draft.points] : [...draft.points, draft.pointer];
  const question = questionFor(tool, points, plane);
  const answer = tool === 'angle' && points.length < 3 ? undefined : instantAnswer(inspected.header, question);
  return [
    ...saved,
    <Drawing
      key="draft"
      {...{ question, plane }}
      colour={colours.chosen}
      text={answer && headlineOf(question, answer)}
    />,
  ];
}

interface DrawingProps {
  readonly question: DrawnQuestion;
  readonly plane: Plane;
  readonly colour: string;
  readonly text?: string;
  /** A press on the outline, or on one of the points. */
  readonly onPress?: (press: PointerEvent, point?: number) => void;
}

function Drawing({ question, plane, colour, text, onPress }: DrawingProps) {
  const { toScreen, width } = useViewport();
  const place = (index: Triple) => toScreen([plane.project(index)[0], plane.project(index)[1]]);
  const outlines = outlinesOf(question, plane.space.spacing);
  const pathOf = (points: readonly Triple[]) => `M${points.map(place).join('L')}`;
  const all = outlines.map(({ points }) => pathOf(points)).join('');
  const first = outlines[0].points.map(place);
  const middle = (Math.min(...first.map(([x]) => x)) + Math.max(...first.map(([x]) => x))) / 2;
  const room = 3.2 * (text?.length ?? 0);
  const hasPoints = colour === colours.chosen || !('shape' in question);
  return (
    <g fill="none" strokeLinejoin="round">
      <path d={all} stroke="#000a" strokeWidth={3} />
      {outlines.map(({ points, isDashed }) => (
        <path
          key={String(isDashed)}
          d={pathOf(points)}
          stroke={colour}
          strokeWidth={1.3}
          strokeDasharray={isDashed ? '4 3' : undefined}
        />
      ))}
      {onPress && (
        <path
          d={all}
          stroke="transparent"
          strokeWidth={9}
          pointerEvents="stroke"
          cursor="move"
          onPointerDown={(press) => onPress(press)}
        />
      )}
      {hasPoints &&
        question.points.map(place).map(([x, y], index) => (
          <g
            key={index}
            className={onPress && 'handle'}
            cursor="grab"
            onPointerDown={(press) => onPress?.(press, index)}
          >
            <circle cx={x} cy={y} r={8} stroke="none" pointerEvents={onPress && 'all'} />
            <circle cx={x} cy={y} r={3} fill="#000a" stroke={colour} strokeWidth={1.3} />
          </g>
        ))}
      <Label
        x={middle < 0 || middle > width ? middle : Math.max(room, Math.min(width - room, middle))}
        y={Math.min(...first.map(([, y]) => y)) - 8}
        textAnchor="middle"
        colour={colour}
      >
        {text}
      </Label>
    </g>
  );
}

function Saved({
  measurement,
  question,
  plane,
}: {
  readonly measurement: Measurement;
  readonly question: DrawnQuestion;
  readonly plane: Plane;
}) {
  const inspected = useInspected();
  const viewport = useViewport();
  const { selectedId, draft } = useView('selectedId', 'draft');
  const onPress = (press: PointerEvent, point?: number) => {
    if (press.button !== 0) return;
    inspected.view.setState({ selectedId: measurement.id, panel: 'Measure' });
    startDrag(press, viewport, (start) => {
      let moved: Measurement | undefined;
      return {
        move(to) {
          const next = {
            ...question,
            points: question.points.map((index, i) => ((point ?? i) === i ? shifted(index, plane, start, to) : index)),
          };
          moved = { ...measurement, question: next, answer: instantAnswer(inspected.header, next) };
          showMeasurement(inspected.id, moved);
        },
        end: () => attempt(() => moved && answerMeasurement(inspected, moved)),
      };
    });
  };
  const { id, answer } = measurement;
  return (
    <Drawing
      {...{ question, plane }}
      colour={id === selectedId ? colours.chosen : colours.plain}
      text={answer && headlineOf(question, answer)}
      onPress={draft ? undefined : onPress}
    />
  );
}

/** The voxel index, moved along the plane as far as from one position to another. */
function shifted(index: Triple, plane: Plane, from: Point, to: Point): Triple {
  const [before, after] = [plane.indexAt(from), plane.indexAt(to)];
  return [index[0] + after[0] - before[0], index[1] + after[1] - before[1], index[2] + after[2] - before[2]];
}
