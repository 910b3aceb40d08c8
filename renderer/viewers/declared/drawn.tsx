import { type ReactNode, useMemo, useState } from 'react';
import type { DrawingView, ImageView } from '../../../src/instruments/raw-data';
import type { Overlay } from '../../../src/model/drawing';
import { formatNumber } from '../../controls/format';
import { paletteOf } from '../colour-maps';
import { Axes, ColourBar } from '../image/axes';
import { ImageViewer } from '../image/image-viewer';
import type { GreyWindow, Picture } from '../image/picture';
import type { Point, Viewport } from '../image/viewport';
import { nearestShape, type ViewProps } from './interaction';
import { Legend, Overlays, shapesOf } from './overlays';
import { edgesOf, extentAround, labelOf, windowFor } from './scales';

interface DrawnProps extends ViewProps<ImageView | DrawingView> {
  readonly pictures: readonly Picture[];
  /** The window that fits the values. Without one there is no colour bar. */
  readonly fitted?: GreyWindow;
  readonly unit: string;
  readonly children?: ReactNode;
}

const none: readonly Overlay[] = [];

/** What images and drawings share: axes, a colour bar, overlays with their legend, and clicks. */
export function Drawn({ view, interaction, pictures, fitted, unit, children }: DrawnProps) {
  const { title, x, y, overlays = none, targets, picksPoint } = view;
  const colourMap = view.colourMap ?? (view.kind === 'image' ? 'Grey' : 'Viridis');
  const [chosen, choose] = useState<GreyWindow>();
  const [viewport, setViewport] = useState<Viewport>();
  const window = chosen ?? fitted;
  const colouring = useMemo(() => window && { window, palette: paletteOf(colourMap) }, [window, colourMap]);
  const isStretched = view.kind === 'image' ? !view.isMap : view.isStretched;
  const extent = useMemo(() => extentOfView(view), [view]);

  const onPress = (point: Point) => {
    if (picksPoint) interaction.pickPoint?.(point);
    if (targets?.length && viewport) {
      const shapes = targets.map(({ shape }) => shape.map(viewport.toScreen));
      interaction.act?.(targets[nearestShape(shapes, viewport.toScreen(point))]);
    }
    return { move() {} };
  };
  const isClickable = (picksPoint && interaction.pickPoint) || (targets && interaction.act);
  const picked = picksPoint && interaction.point;
  return (
    <>
      <ImageViewer
        {...{ pictures, window, extent }}
        label={title}
        palette={colouring?.palette}
        stretch={isStretched}
        yUp={view.kind === 'drawing' || view.isMap || view.isUpright}
        hasAxes
        onWindowChange={choose}
        onViewport={setViewport}
        valueUnit={unit}
        describePoint={(point) =>
          [x, y].map((axis, index) => `${axis.title} ${formatNumber(point[index])} ${axis.unit}`.trim()).join(', ')
        }
        {...(isClickable && { onPress, cursor: 'crosshair' })}
      >
        <Overlays overlays={overlays} colouring={colouring} />
        {picked && <Overlays overlays={[{ kind: 'dots', points: [picked], tone: 'amber' }]} />}
        {children}
        <Axes xLabel={labelOf(x)} yLabel={labelOf(y)} />
        {window && <ColourBar window={window} unit={unit} colourMap={colourMap} footroom={18} />}
      </ImageViewer>
      <Legend entries={[...overlays, ...((view.kind === 'image' && view.tints) || [])]} />
    </>
  );
}

/** A map also makes room for what is drawn around it, such as the cameras of a vessel. */
function extentOfView(view: ImageView | DrawingView) {
  const points = (view.overlays ?? []).flatMap(shapesOf).flat();
  if (view.kind === 'drawing') return extentAround(points);
  const [x, y] = [edgesOf(view.x), edgesOf(view.y)];
  if (!view.isMap || points.length === 0) return { x, y };
  return extentAround([...points, [x[0], y[0]], [x[1], y[1]]], 0.01);
}

export function Drawing(props: ViewProps<DrawingView>) {
  const { overlays = none, window, colourMap, unit } = props.view;
  const fitted = useMemo(() => {
    const values = overlays.flatMap((overlay) => (overlay.kind === 'text' ? [] : Array.from(overlay.values ?? [])));
    return values.length > 0 ? (window ?? windowFor(Float32Array.from(values), colourMap)) : undefined;
  }, [overlays, window, colourMap]);
  return <Drawn {...props} {...{ fitted, unit }} pictures={[]} />;
}
