import { type PointerEvent, type ReactNode, useState } from 'react';
import { paletteOf } from '../../viewers/colour-maps';
import { ColourBar } from '../../viewers/image/axes';
import { screenPointOf } from '../../viewers/image/drag';
import { ImageViewer } from '../../viewers/image/image-viewer';
import type { Extent, GreyWindow, Picture } from '../../viewers/image/picture';
import type { Point, Viewport } from '../../viewers/image/viewport';
import { fittedExtent, type Plane, type SliceName } from '../../viewers/volume/plane';
import { toolFor } from '../bindings';
import { type Inspected, setWindow, useInspected, useView } from '../inspected';
import { MeasurementOverlay } from '../measure/overlay';
import { stepSlice, toggleMaximised } from '../navigate';
import type { ViewState } from '../view-state';
import { ExactRegionOverlay, OutlineOverlay } from './exact-region-overlay';
import { AxisLabels, Crosshair, RubberBand, WipeLine } from './overlays';
import { Readout } from './readout';
import { beginTool } from './tool-drags';

interface SliceViewProps {
  readonly name: SliceName;
  readonly label: string;
  readonly plane: Plane;
  readonly pictures: readonly Picture[];
  /** How two volumes are compared, if they are. */
  readonly mode?: ViewState['comparison'];
  readonly caption?: ReactNode;
  readonly onViewport?: (viewport: Viewport) => void;
}

/** A difference is drawn about zero, on the scale of the grey window. */
export function differenceWindow({ window: [low, high] }: Inspected, gain: number): GreyWindow {
  return [-(high - low) / 2 / gain, (high - low) / 2 / gain];
}

export function SliceView({ name, label, plane, pictures, mode, caption, onViewport }: SliceViewProps) {
  const inspected = useInspected();
  const { view, space, header, axisCount } = inspected;
  const { views, colourMap, interpolate, differenceGain } = useView(
    'views',
    'colourMap',
    'interpolate',
    'differenceGain',
  );
  const { tool, showsCrosshair } = useView('tool', 'showsCrosshair');
  const [viewport, setViewport] = useState<Viewport>();
  const [pointer, setPointer] = useState<Point>();
  const [band, setBand] = useState<Extent>();
  const isDifference = mode === 'Subtract';

  const onPointerMove = (event: PointerEvent) => {
    const point = screenPointOf(event, event.currentTarget);
    setPointer(point);
    const { draft } = view.getState();
    if (viewport && draft?.pane === name)
      view.setState({ draft: { ...draft, pointer: plane.indexAt(viewport.toWorld(point)) } });
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the title bar has a button for the double click.
    <div
      className="slice-view"
      onPointerMove={onPointerMove}
      onPointerLeave={() => setPointer(undefined)}
      onPointerDownCapture={() => view.setState({ active: name })}
      onFocus={() => view.setState({ active: name })}
      onDoubleClick={() =>
        axisCount === 3 && (tool === 'crosshair' || tool === 'pan') && toggleMaximised(inspected, name)
      }
    >
      <ImageViewer
        {...{ label, pictures, caption }}
        extent={fittedExtent(space, name)}
        yUp
        window={isDifference ? differenceWindow(inspected, differenceGain) : inspected.window}
        onWindowChange={([low, high]) =>
          isDifference
            ? view.setState({ differenceGain: (inspected.window[1] - inspected.window[0]) / (high - low) })
            : setWindow(inspected, [low, high])
        }
        palette={paletteOf(isDifference ? 'Blue to red' : colourMap)}
        smooth={interpolate}
        view={views[name]}
        onViewChange={(next) => view.setState((state) => ({ views: { ...state.views, [name]: next } }))}
        onViewport={(next) => {
          setViewport(next);
          onViewport?.(next);
        }}
        lengthUnit={header.lengthUnit}
        cursor={tool === 'pan' ? 'grab' : 'crosshair'}
        onStep={axisCount === 3 ? (steps) => stepSlice(inspected, name, steps) : undefined}
        onPress={(point, press) =>
          viewport &&
          beginTool(toolFor(press, tool), point, {
            inspected,
            name,
            plane,
            viewport,
            setBand,
            pictures: isDifference ? [] : pictures,
          })
        }
      >
        <ExactRegionOverlay plane={plane} />
        {name === 'XY' && <OutlineOverlay plane={plane} />}
        {axisCount === 2 && !isDifference && (
          <ColourBar window={inspected.window} unit={header.valueUnit} colourMap={colourMap} />
        )}
        {showsCrosshair && (axisCount === 3 || header.frames) && <Crosshair name={name} plane={plane} />}
        <AxisLabels plane={plane} top={caption ? 40 : 15} />
        {mode === 'Wipe' && <WipeLine />}
        <MeasurementOverlay name={name} plane={plane} />
        {band && <RubberBand extent={band} />}
      </ImageViewer>
      {pointer && viewport && <Readout plane={plane} point={viewport.toWorld(pointer)} pictures={pictures} />}
    </div>
  );
}
