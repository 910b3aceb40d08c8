import { useMemo, useState } from 'react';
import type { ImageView } from '../../../src/instruments/raw-data';
import type { Overlay } from '../../../src/model/drawing';
import { FilmControls } from '../../controls/film';
import { formatNumber } from '../../controls/format';
import { Segmented } from '../../controls/inputs';
import { parseColour } from '../colour-maps';
import { LevelLine } from '../image/level-line';
import type { Picture } from '../image/picture';
import { Drawn } from './drawn';
import { arrowsOf, streamlinesOf } from './flow-lines';
import type { ViewProps } from './interaction';
import { Overlays } from './overlays';
import { edgesOf, sampleAt, toneColours, windowFor } from './scales';

const flowStyles = { Arrows: arrowsOf, Streamlines: streamlinesOf };
type FlowStyle = keyof typeof flowStyles;
const flowOptions = (Object.keys(flowStyles) as FlowStyle[]).map((value) => ({ value, label: value }));

export function DeclaredImage({ view, interaction }: ViewProps<ImageView>) {
  const { x, y, time, flow, isLogarithmic, window, colourMap } = view;
  const [wanted, seek] = useState(0);
  const position = Math.min(wanted, (time?.count ?? 1) - 1);
  const values = useMemo(() => (isLogarithmic ? view.values.map(Math.log10) : view.values), [view, isLogarithmic]);
  const pictures = useMemo(() => picturesOf(view, values, position), [view, values, position]);
  const fitted = useMemo(() => {
    if (!window) return windowFor(values, colourMap);
    return isLogarithmic ? ([Math.log10(window[0]), Math.log10(window[1])] as const) : window;
  }, [values, window, isLogarithmic, colourMap]);
  const [flowStyle, setFlowStyle] = useState<FlowStyle>('Arrows');
  const flowLines = useMemo<Overlay[]>(
    () => (flow ? [{ kind: 'lines', tone: 'white', lines: flowStyles[flowStyle]({ x, y, components: flow }) }] : []),
    [flow, flowStyle, x, y],
  );
  return (
    <>
      <Drawn {...{ view, interaction, pictures, fitted }} unit={isLogarithmic ? `log₁₀ ${view.unit}` : view.unit}>
        <Overlays overlays={flowLines} />
        {view.rowsAreFrames && (
          <LevelLine
            label=""
            y={sampleAt(y, interaction.frame ?? 0)}
            onDrag={(at) => interaction.act?.({ frame: (at - y.first) / y.step })}
          />
        )}
      </Drawn>
      {time && (
        <div className="view-bar">
          <FilmControls film={{ count: time.count, position, seek }} frameTitle={time.title} hasArrived startsPlaying />
          <span className="film-place">
            {formatNumber(sampleAt(time, position), 3)} {time.unit}
          </span>
        </div>
      )}
      {flow && (
        <div className="view-bar">
          <Segmented label="Draw the flow as" value={flowStyle} options={flowOptions} onChange={setFlowStyle} />
        </div>
      )}
    </>
  );
}

function picturesOf({ x, y, tints = [] }: ImageView, values: Float32Array, position: number): Picture[] {
  const place = { width: x.count, height: y.count, extent: { x: edgesOf(x), y: edgesOf(y) } };
  const size = x.count * y.count;
  return [
    { ...place, values: values.subarray(position * size, (position + 1) * size) },
    ...tints.map(({ values, tone, full }) => ({
      ...place,
      values,
      tint: { colour: parseColour(toneColours[tone]), full },
    })),
  ];
}
