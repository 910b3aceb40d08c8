import { TriangleAlert } from 'lucide-react';
import { useMemo } from 'react';
import type { LivePicture, LiveSnapshot } from '../../src/workbench/acquire/live-frames';
import { formatNumber } from '../controls/format';
import { Pane } from '../controls/layout';
import { useFollowing } from '../controls/use-following';
import { ImageViewer } from '../viewers/image/image-viewer';
import type { Picture } from '../viewers/image/picture';
import { Plot } from '../viewers/plot/plot';

const refreshMs = 120;
const histogramBins = 128;
/** A frame with more rows than this for each column is a stack of traces, and fills the pane. */
const tallestFrame = 8;

/** The latest frame of a scan that has `frames` so far. */
export function useLiveFrames(
  scan: string,
  frames: number,
  ask: (signal: AbortSignal) => Promise<LiveSnapshot | null>,
) {
  return useFollowing(scan, frames, refreshMs, ask).value ?? undefined;
}

export const Waiting = ({ children }: { readonly children: string }) => (
  <p className="console-waiting muted">{children}</p>
);

/** A picture whose coordinates count the source's pixels or frames. */
function spanning({ values, columns, rows }: LivePicture, width: number, height: number): Picture {
  return { values, width: columns, height: rows, extent: { x: [-0.5, width - 0.5], y: [-0.5, height - 0.5] } };
}

export function FramePane({ live }: { readonly live?: LiveSnapshot }) {
  const warning = live && live.saturated > 0 && (
    <span className="console-saturated row" role="status">
      <TriangleAlert />
      Saturated: {formatNumber(100 * live.saturated, 2)} % of the pixels
    </span>
  );
  return (
    <Pane title="Live frame" tools={warning}>
      {live ? <Frame live={live} /> : <Waiting>Each frame appears here as it is taken.</Waiting>}
    </Pane>
  );
}

function Frame({ live: { frame, step, index, monitor } }: { readonly live: LiveSnapshot }) {
  const pictures = useMemo(() => [spanning(frame, frame.columns * step, frame.rows * step)], [frame, step]);
  const histogram = useMemo(() => histogramOf(frame.values, monitor.saturation), [frame, monitor.saturation]);
  const caption = `${monitor.frameTitle} ${index + 1}`;
  return (
    <>
      <div className="console-picture">
        {frame.rows > 1 ? (
          <ImageViewer
            label="Live frame"
            pictures={pictures}
            yUp
            stretch={frame.rows > tallestFrame * frame.columns}
            valueUnit={monitor.unit}
            caption={caption}
          />
        ) : (
          <Plot
            label="Live frame"
            x={frame.values.map((_, column) => column * step)}
            xLabel={monitor.axisTitle}
            yLabel={monitor.unit}
            series={[{ label: caption, values: frame.values }]}
          />
        )}
      </div>
      <div className="console-histogram">
        <Plot
          label="Histogram"
          x={histogram.levels}
          xLabel={monitor.unit}
          series={[{ label: 'Pixels', values: histogram.counts, style: 'filled' }]}
          marks={monitor.saturation === undefined ? [] : [monitor.saturation]}
        />
      </div>
    </>
  );
}

/** It spans the detector's whole range where that is known, so that the headroom shows. */
function histogramOf(values: Float32Array, saturation?: number) {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((least, value) => Math.min(least, value), 0);
  const high = finite.reduce((most, value) => Math.max(most, value), saturation ?? low) || 1;
  const width = (high - low) / (histogramBins - 1) || 1;
  const counts = new Float32Array(histogramBins);
  for (const value of finite) counts[Math.round((value - low) / width)]++;
  return { counts, levels: counts.map((_, bin) => low + bin * width) };
}

export function HistoryPane({ title, live }: { readonly title: string; readonly live?: LiveSnapshot }) {
  const pictures = useMemo(() => (live ? [spanning(live.history, live.columns, live.historyFrames)] : []), [live]);
  return (
    <Pane title={title}>
      {live ? (
        <ImageViewer label={title} pictures={pictures} stretch valueUnit={live.monitor.unit} />
      ) : (
        <Waiting>Each frame adds a line.</Waiting>
      )}
    </Pane>
  );
}
