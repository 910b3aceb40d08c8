import { Download, X } from 'lucide-react';
import { useState } from 'react';
import { detailCsv, poreRows, withUnit } from '../../../src/analysis/csv';
import type { Curve, Pore } from '../../../src/analysis/measurement';
import { Button, IconButton } from '../../controls/button';
import { formatNumber } from '../../controls/format';
import { Pane } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { Plot } from '../../viewers/plot/plot';
import { useInspected, useView } from '../inspected';
import { jumpTo } from '../navigate';
import { saveDocument } from '../share/saving';
import { useMeasurements } from './measurements';

/** The chosen measurement's curve and pores, under the views. */
export function Details() {
  const inspected = useInspected();
  const { selectedId } = useView('selectedId');
  const measurement = useMeasurements(inspected).data?.find(({ id }) => id === selectedId);
  // A profile keeps its pane while it is measured again, so that the views do not jump under the pointer.
  if (!measurement || !(measurement.answer?.curve || measurement.question.kind === 'profile')) return null;
  const { name, answer } = measurement;
  const save = () =>
    answer && saveDocument(inspected, `${inspected.name} ${name}`, '.csv', () => detailCsv(inspected.header, answer));
  const tools = (
    <>
      <Button variant="quiet" icon={Download} disabled={!answer} onClick={() => attempt(save)}>
        {answer?.pores ? 'Pores as CSV…' : 'Curve as CSV…'}
      </Button>
      <IconButton icon={X} label="Close the plot" onClick={() => inspected.view.setState({ selectedId: undefined })} />
    </>
  );
  return (
    <Pane title={name} className="inspect-details" tools={tools}>
      {answer?.curve && <CurvePlot label={name} curve={answer.curve} />}
      {answer?.pores && <PoreTable key={measurement.id} pores={answer.pores} />}
    </Pane>
  );
}

function CurvePlot({ label, curve: { style, columns, marks } }: { readonly label: string; readonly curve: Curve }) {
  const [x, ...others] = columns.map((column) => ({
    label: withUnit(column.label, column.unit),
    values: column.values.map((value) => value ?? Number.NaN),
  }));
  const series = others.map((column, index) => ({
    ...column,
    style: index > 0 ? ('dashed' as const) : style === 'bars' ? style : undefined,
  }));
  return (
    <Plot
      label={`Plot of ${label}`}
      x={x.values}
      xLabel={x.label}
      yLabel={others[0].label}
      series={series}
      marks={marks}
    />
  );
}

const rowsAtOnce = 100;

function PoreTable({ pores }: { readonly pores: readonly Pore[] }) {
  const inspected = useInspected();
  const [[shown, chosen], setState] = useState([rowsAtOnce, -1]);
  const [headings, ...rows] = poreRows(inspected.header, pores.slice(0, shown));
  const choose = (index: number) => {
    setState([shown, index]);
    jumpTo(inspected, pores[index].centre, pores[index].diameter);
  };
  return (
    <div className="pore-table">
      <table aria-label="Pores">
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, index) => (
            <tr
              key={cells[0]}
              tabIndex={0}
              aria-selected={index === chosen}
              onClick={() => choose(index)}
              onKeyDown={(event) => event.key === 'Enter' && choose(index)}
            >
              {cells.map((cell, column) => (
                <td key={headings[column]}>{formatNumber(Number(cell))}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {shown < pores.length && (
        <Button variant="quiet" onClick={() => setState([shown + 4 * rowsAtOnce, chosen])}>
          Show more of the {pores.length}
        </Button>
      )}
    </div>
  );
}
