import { Axis3d, Layers2, Scissors } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { IconButton, Spinner } from '../controls/button';
import { Pane } from '../controls/layout';
import { Menu } from '../controls/menu';
import { sliceAxes } from '../viewers/volume/plane';
import { homeCamera, standardViews } from '../viewers/volume/raycast/camera';
import type { Scene } from '../viewers/volume/raycast/scene';
import { useInspected, useView } from './inspected';
import { MaximiseButton } from './maximise-button';
import { toggleMaximised } from './navigate';
import { useRendering } from './panels/use-rendering';

const VolumeViewer = lazy(() => import('../viewers/volume/volume-viewer'));

const loading = (
  <div className="image-caption" aria-busy>
    Loading <Spinner />
  </div>
);

/** It stays alive while a slice is maximised, so that its voxels need not be loaded again. */
export function VolumePane({ isHidden, mayLoad }: { readonly isHidden: boolean; readonly mayLoad: boolean }) {
  const inspected = useInspected();
  const { view, histogram, header, source, fault } = inspected;
  const { camera, cut, showsPlanes } = useView('camera', 'cut', 'showsPlanes');
  const scene = useScene();
  const views = [{ ...homeCamera, name: 'Home' }, ...standardViews].map(({ name, azimuth, elevation }) => ({
    label: name,
    onSelect: () => view.setState({ camera: { ...(name === 'Home' ? homeCamera : camera), azimuth, elevation } }),
  }));
  const tools = (
    <>
      <IconButton
        icon={Scissors}
        label="Cut away the corner"
        pressed={cut !== undefined}
        onClick={() => view.setState({ cut: cut ? undefined : 'Corner' })}
      />
      <IconButton
        icon={Layers2}
        label="Show the slice planes"
        pressed={showsPlanes}
        onClick={() => view.setState({ showsPlanes: !showsPlanes })}
      />
      <Menu items={views}>
        <IconButton icon={Axis3d} label="Standard views" />
      </Menu>
      <MaximiseButton name="3D" />
    </>
  );
  return (
    <Pane title="3D" className={isHidden ? 'view-pane hidden' : 'view-pane'} tools={tools}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the title bar has a button for the same. */}
      <div className="view-body" onDoubleClick={() => toggleMaximised(inspected, '3D')}>
        {mayLoad && histogram && scene ? (
          <Suspense fallback={loading}>
            <VolumeViewer
              {...{ source, scene }}
              range={[histogram.low, histogram.high]}
              lengthUnit={header.lengthUnit}
              onCameraChange={(next) => view.setState({ camera: next })}
            />
          </Suspense>
        ) : (
          !fault && loading
        )}
      </div>
    </Pane>
  );
}

function useScene(): Scene | undefined {
  const { space, subject, window: sliceWindow } = useInspected();
  const rendering = useRendering();
  const { camera, renderMode, colourMap, clipBox } = useView('camera', 'renderMode', 'colourMap', 'clipBox');
  const { focus, frame, cut, showsPlanes } = useView('focus', 'frame', 'cut', 'showsPlanes');
  const cuts = [0, 1, 2].map((axis) => cut === 'Corner' || (cut !== undefined && sliceAxes[cut][2] === axis));
  const planes = cut || showsPlanes ? { focus, axes: frame.axes, areShown: showsPlanes, cuts } : undefined;
  if (!rendering) return undefined;
  const { transfer, isoValue, peakWindow } = rendering;
  const window = renderMode === 'Maximum' ? peakWindow : sliceWindow;
  return { space, subject, camera, mode: renderMode, transfer, isoValue, window, colourMap, box: clipBox, planes };
}
