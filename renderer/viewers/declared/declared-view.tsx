import { useMemo } from 'react';
import type { CurvesView, PointsView, RawView, TableView } from '../../../src/instruments/raw-data';
import type { Overlay } from '../../../src/model/drawing';
import { formatNumber } from '../../controls/format';
import { ImageViewer } from '../image/image-viewer';
import type { Point } from '../image/viewport';
import { Plot } from '../plot/plot';
import { Drawing } from './drawn';
import { DeclaredImage } from './image';
import { nearestShape, type ViewProps } from './interaction';
import { Overlays, shapesOf } from './overlays';
import { extentAround, labelOf, sampleAt, toneColours } from './scales';

/** Draws a view that an instrument has declared. Its parent is a flex column. */
export function DeclaredView({ view, interaction }: ViewProps<RawView>) {
  switch (view.kind) {
    case 'curves':
      return <Curves view={view} interaction={interaction} />;
    case 'image':
      return <DeclaredImage view={view} interaction={interaction} />;
    case 'drawing':
      return <Drawing view={view} interaction={interaction} />;
    case 'points':
      return <Points view={view} interaction={interaction} />;
    case 'table':
      return <Table view={view} />;
  }
}

function Curves({ view: { title, x, unit, series, marks, logarithmic, actions }, interaction }: ViewProps<CurvesView>) {
  return (
    <Plot
      label={title}
      x={'values' in x ? x.values : Array.from({ length: x.count }, (_, index) => sampleAt(x, index))}
      xLabel={labelOf(x)}
      yLabel={unit || undefined}
      series={series.map(({ tone, ...curve }) => ({ ...curve, colour: tone && toneColours[tone] }))}
      marks={marks}
      logarithmic={logarithmic === 'y' || logarithmic === 'both'}
      logarithmicX={logarithmic === 'x' || logarithmic === 'both'}
      onPick={actions && ((index) => interaction.act?.(actions[index]))}
    />
  );
}

function Points({ view: { title, points, guides }, interaction: { frame = 0, act } }: ViewProps<PointsView>) {
  const overlays = useMemo<Overlay[]>(
    () => [
      { kind: 'dots', points, tone: 'blue' },
      { kind: 'lines', lines: guides.map(({ line }) => line) },
      ...guides.map(({ line, label = '' }) => ({ kind: 'text', at: line[line.length - 1], text: label }) as const),
    ],
    [points, guides],
  );
  const extent = useMemo(() => extentAround(overlays.flatMap(shapesOf).flat()), [overlays]);
  const pick = (point: Point) => act?.({ frame: nearestShape(shapesOf(overlays[0]), point) });
  const onPress = (point: Point) => {
    pick(point);
    return { move: pick };
  };
  return (
    <ImageViewer label={title} pictures={[]} extent={extent} yUp cursor="crosshair" onPress={onPress}>
      <Overlays overlays={overlays} />
      <Overlays overlays={[{ kind: 'dots', points: points.slice(frame, frame + 1), tone: 'amber' }]} />
    </ImageViewer>
  );
}

function Table({ view: { title, columns, rows } }: { readonly view: TableView }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it.
    <section className="view-table" tabIndex={0} aria-label={`${title}, as a table`}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([number, cells]) => (
            <tr key={number}>
              {cells.map((cell, index) => (
                <td key={columns[index]}>{typeof cell === 'number' ? formatNumber(cell) : cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
