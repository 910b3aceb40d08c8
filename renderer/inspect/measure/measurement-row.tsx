import { RefreshCw, Trash2 } from 'lucide-react';
import { describeLayer } from '../../../src/analysis/csv';
import { isDrawn, type Measurement, type Question } from '../../../src/analysis/measurement';
import { add, cross, dominantAxis, dot, scale } from '../../../src/analysis/vectors';
import { Button, IconButton, Spinner } from '../../controls/button';
import { NumberInput, TextInput } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { sliceAxes, sliceNames } from '../../viewers/volume/plane';
import { type Inspected, useInspected, useView } from '../inspected';
import { jumpTo, planeOf, setAxes } from '../navigate';
import { formatFigure, headlineOf } from './figures';
import { answerMeasurement, removeMeasurement, renameMeasurement, usePending } from './measurements';
import { liesOn } from './outline';
import { calibrateFrom } from './voxel-size-dialog';

export function MeasurementRow({ measurement }: { readonly measurement: Measurement }) {
  const inspected = useInspected();
  const { id, name, question, answer } = measurement;
  const isChosen = useView('selectedId').selectedId === id;
  const isPending = usePending((ids) => ids.includes(id));
  const choose = () => {
    inspected.view.setState({ selectedId: isChosen ? undefined : id });
    if (!isChosen) reveal(inspected, measurement);
  };
  return (
    <li className="measurement" aria-label={name}>
      <button type="button" aria-expanded={isChosen} onClick={choose}>
        <span className="grow ellipsis">{name}</span>
        {answer ? (
          <strong>{headlineOf(question, answer)}</strong>
        ) : isPending ? (
          <Spinner />
        ) : (
          <span className="muted">not measured</span>
        )}
      </button>
      {isChosen && <MeasurementBody measurement={measurement} isPending={isPending} />}
    </li>
  );
}

/** Brings back the layer and the plane that a measurement was drawn on. */
function reveal(inspected: Inspected, { layer, question }: Measurement): void {
  const { view, header } = inspected;
  const channels = header.channels?.length ?? 1;
  view.setState({ channel: layer % channels, time: Math.floor(layer / channels) });
  if (!isDrawn(question)) return;
  const [right, up] = question.axes;
  const normal = cross(right, up);
  const name = sliceNames.find((candidate) => sliceAxes[candidate][2] === dominantAxis(normal)) ?? 'XY';
  if (Math.abs(dot(normal, planeOf(inspected, name).through)) < 0.999999) {
    const axes = { XY: [right, up, normal], XZ: [right, scale(normal, -1), up], YZ: [normal, right, up] } as const;
    setAxes(inspected, axes[name]);
  }
  const middle = scale(add(question.points[0], question.points[1]), 0.5);
  jumpTo(inspected, middle);
  if (!liesOn(question, planeOf(inspected, name), 1)) jumpTo(inspected, question.points[0]);
  view.setState(({ maximised }) => ({ active: name, maximised: maximised && name }));
}

function MeasurementBody({
  measurement,
  isPending,
}: {
  readonly measurement: Measurement;
  readonly isPending: boolean;
}) {
  const inspected = useInspected();
  const { id, name, layer, question, answer } = measurement;
  const ask = (next: Question) => attempt(() => answerMeasurement(inspected, { ...measurement, question: next }));
  const voxels = { integer: true, min: 1, max: 1000, unit: 'voxels' };
  const length = (question.kind === 'distance' || question.kind === 'profile') && answer?.figures[0].value;
  return (
    <div className="measurement-body">
      <div className="row">
        <TextInput
          label="Name of the measurement"
          value={name}
          onChange={(next) => attempt(() => renameMeasurement(inspected, id, next))}
        />
        {!answer && !isPending && <IconButton icon={RefreshCw} label="Measure again" onClick={() => ask(question)} />}
        <IconButton
          icon={Trash2}
          label="Delete the measurement"
          onClick={() => attempt(() => removeMeasurement(inspected, id))}
        />
      </div>
      {question.kind === 'profile' && (
        <Field label="Width" hint="Parallel lines that are averaged">
          <NumberInput
            label="Width"
            value={question.width}
            {...voxels}
            onChange={(width) => ask({ ...question, width })}
          />
        </Field>
      )}
      {'depth' in question && inspected.axisCount === 3 && (
        <Field label="Depth" hint="Slices that the region reaches through">
          <NumberInput
            label="Depth"
            value={question.depth}
            {...voxels}
            onChange={(depth) => ask({ ...question, depth })}
          />
        </Field>
      )}
      <dl className="facts">
        {answer?.figures.map((figure) => (
          <div key={figure.key}>
            <dt>{figure.label}</dt>
            <dd>{formatFigure(figure)}</dd>
          </div>
        ))}
      </dl>
      {answer?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <p className="muted small">
        {[describeLayer(inspected.header, layer), answer?.method].filter(Boolean).join(': ')}
      </p>
      {length ? (
        <Button onClick={() => calibrateFrom(inspected, length)}>Set the voxel size from this length…</Button>
      ) : null}
    </div>
  );
}
