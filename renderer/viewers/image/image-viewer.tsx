import { Scan } from 'lucide-react';
import { type PointerEvent, type ReactNode, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { IconButton } from '../../controls/button';
import { formatNumber } from '../../controls/format';
import { useSize } from '../use-size';
import { type Drag, screenPointOf } from './drag';
import { autoWindow, type Extent, extentOf, type GreyWindow, type Palette, type Picture, topValueAt } from './picture';
import { PictureCanvas } from './picture-canvas';
import { ScaleBar } from './scale-bar';
import { useGestures } from './use-gestures';
import { createViewport, type Point, type View, type Viewport, ViewportContext } from './viewport';
import './image-viewer.css';

export interface ImageViewerProps {
  readonly label: string;
  /** Drawn in order, so a sharp picture of a part can lie over a coarse one of the whole. */
  readonly pictures: readonly Picture[];
  /** What a zoom of 1 fits. By default the first picture. */
  readonly extent?: Extent;
  readonly yUp?: boolean;
  /** Fills the viewer, for axes of different kinds, as in a sinogram. */
  readonly stretch?: boolean;
  /** Leaves room for `Axes` and a `ColourBar`. */
  readonly hasAxes?: boolean;
  /** Without it the viewer fits a window to each picture, until the operator drags one. */
  readonly window?: GreyWindow;
  readonly onWindowChange?: (window: GreyWindow) => void;
  readonly palette?: Palette;
  /** By default pixels are blended until they are large. */
  readonly smooth?: boolean;
  /** Give `onViewChange` to hold the view yourself, as linked viewers must. Undefined fits the extent. */
  readonly view?: View;
  readonly onViewChange?: (view: View | undefined) => void;
  /** Tells what is visible, and how large, after each pan, zoom and resize. */
  readonly onViewport?: (viewport: Viewport) => void;
  /** Shows a scale bar. */
  readonly lengthUnit?: string;
  readonly valueUnit?: string;
  /** The position under the pointer, in words. */
  readonly describePoint?: (point: Point) => string;
  /** A tool for the left button. Where it returns nothing, the drag pans. */
  readonly onPress?: (point: Point, event: PointerEvent) => Drag | undefined;
  /** With it, the wheel and the arrow keys step through slices, and Ctrl + wheel zooms. */
  readonly onStep?: (steps: number) => void;
  readonly cursor?: string;
  /** Text for the top left corner. */
  readonly caption?: ReactNode;
  /** SVG elements, in CSS pixels: see `useViewport` and `startDrag`. Those of class `handle` take the pointer. */
  readonly children?: ReactNode;
}

const unitExtent: Extent = { x: [0, 1], y: [0, 1] };

/** A 2D picture that fills its parent. Drag pans, the wheel zooms, and a drag with the right button sets the window. */
export function ImageViewer(props: ImageViewerProps) {
  const { pictures, yUp, stretch, hasAxes } = props;
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const [ownView, setOwnView] = useState<View>();
  const [ownWindow, setOwnWindow] = useState<GreyWindow>();
  const view = props.onViewChange ? props.view : ownView;
  const setView = props.onViewChange ?? setOwnView;

  const chosenWindow = props.window ?? ownWindow;
  const unjudged = chosenWindow ? undefined : pictures.at(0)?.values;
  const fittedWindow = useMemo<GreyWindow>(() => (unjudged ? autoWindow(unjudged) : [0, 1]), [unjudged]);
  const window = chosenWindow ?? fittedWindow;

  const extent = props.extent ?? (pictures.length > 0 ? extentOf(pictures[0]) : undefined);
  const [left, right, first, last] = [...(extent ?? unitExtent).x, ...(extent ?? unitExtent).y];
  const viewport = useMemo(
    () =>
      createViewport(width, height, { extent: { x: [left, right], y: [first, last] }, yUp, stretch, hasAxes }, view),
    [width, height, left, right, first, last, yUp, stretch, hasAxes, view],
  );
  const isReady = extent !== undefined && width > 0 && height > 0;
  const tellViewport = useEffectEvent((shown: Viewport) => props.onViewport?.(shown));
  useEffect(() => {
    if (isReady) tellViewport(viewport);
  }, [isReady, viewport]);

  const setWindow = props.onWindowChange ?? setOwnWindow;
  const handlers = useGestures(element, { ...props, viewport, window, setView, setWindow });
  const [pointer, setPointer] = useState<Point>();
  return (
    <div
      ref={element}
      className="image-viewer"
      role="application"
      aria-label={props.label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the viewer takes keys, to zoom and to step.
      tabIndex={0}
      style={{ cursor: props.cursor }}
      {...handlers}
      onPointerMove={(event) => setPointer(screenPointOf(event, event.currentTarget))}
      onPointerLeave={() => setPointer(undefined)}
      onContextMenu={(event) => event.preventDefault()}
    >
      {isReady && (
        <ViewportContext value={viewport}>
          <PictureCanvas {...{ pictures, window, viewport }} palette={props.palette} smooth={props.smooth} />
          <svg className="image-overlays" role="presentation">
            {props.children}
          </svg>
          {props.lengthUnit && <ScaleBar unit={props.lengthUnit} />}
          {pointer && <Readout {...props} point={viewport.toWorld(pointer)} />}
        </ViewportContext>
      )}
      {props.caption && <div className="image-caption">{props.caption}</div>}
      {view && (
        <IconButton
          className="image-fit"
          icon={Scan}
          label="Fit to the pane"
          shortcut="0"
          onPointerDown={(event) => event.stopPropagation()}
          onClick={() => setView(undefined)}
        />
      )}
    </div>
  );
}

function Readout({ pictures, point, describePoint, lengthUnit, valueUnit }: ImageViewerProps & { point: Point }) {
  const value = topValueAt(pictures, ...point);
  if (value === undefined) return null;
  const isInPixels = lengthUnit === undefined || lengthUnit === 'pixel';
  const place = isInPixels
    ? point.map(Math.round).join(', ')
    : `${point.map((at) => formatNumber(at)).join(', ')} ${lengthUnit}`;
  return (
    <div className="image-readout">
      {describePoint?.(point) ?? place}
      <strong>
        {formatNumber(value)} {valueUnit}
      </strong>
    </div>
  );
}
