import { useEffect, useMemo, useState } from 'react';
import { Spinner } from '../../controls/button';
import { formatLength, formatNumber } from '../../controls/format';
import { NumberInput, Slider } from '../../controls/inputs';
import { Notice, Pane } from '../../controls/layout';
import type { Picture } from '../../viewers/image/picture';
import type { Viewport } from '../../viewers/image/viewport';
import type { SlicePictures } from '../../viewers/volume/data/slice-stream';
import { useService } from '../../viewers/volume/data/use-service';
import { type Plane, planeThrough, type SliceName } from '../../viewers/volume/plane';
import { useInspected, useView } from '../inspected';
import { MaximiseButton } from '../maximise-button';
import { sliceNumberOf, stepSlice } from '../navigate';
import { isOblique } from '../view-state';
import { rootMeanSquare, subtracted, wiped } from './comparing';
import { sliceRequest } from './slice-request';
import { SliceView } from './slice-view';

const none: SlicePictures = [[]];

export function SlicePane({ name, onShown }: { readonly name: SliceName; onShown(): void }) {
  const inspected = useInspected();
  const { space, header, histogram, hasWindow, axisCount, other } = inspected;
  const { frame, focus, interpolate, slabMode, slabThickness } = useView(
    'frame',
    'focus',
    'interpolate',
    'slabMode',
    'slabThickness',
  );
  const { comparison, active } = useView('comparison', 'active');
  const [viewport, setViewport] = useState<Viewport>();
  const plane = planeThrough(space, frame, name, focus);
  const slab = slabMode && { mode: slabMode, thickness: slabThickness };
  const request =
    viewport && sliceRequest(inspected, plane, viewport, { slab, interpolate, isOblique: isOblique(frame) });
  const { value, fault, isBusy } = useService('slice', request);
  const loaded = (hasWindow && value) || none;
  const mode = other && loaded.length > 1 ? comparison : undefined;
  const pictures = useJoined(loaded, mode, viewport);
  useEffect(() => {
    if (!isBusy && loaded !== none) onShown();
  });

  const level = request?.sharp.cuts[0].level ?? 0;
  const sharpest = pictures.at(-1);
  const notes = [
    mode === 'Side by side' && inspected.name,
    mode === 'Subtract' &&
      sharpest &&
      `Difference, RMS ${formatNumber(rootMeanSquare(sharpest.values), 3)} ${header.valueUnit}`,
    isOblique(frame) && 'Oblique',
    slab && `${slab.mode} of ${formatLength(slab.thickness * plane.voxel[2], header.lengthUnit)}`,
    level > 0 && `binned ${2 ** level}×`,
  ].filter(Boolean);
  const caption = notes.length > 0 && <span className="ellipsis">{notes.join(' · ')}</span>;
  const tools = (
    <>
      <span className="pane-spinner">{isBusy && <Spinner />}</span>
      {axisCount === 3 && <SliceControls name={name} plane={plane} />}
    </>
  );
  return (
    <Pane title={name} className={`view-pane slice-${name} ${active === name ? 'active' : ''}`} tools={tools}>
      <div className="view-body" aria-busy={isBusy || !histogram}>
        <SliceView {...{ name, plane, pictures, mode, caption }} label={`${name} slice`} onViewport={setViewport} />
        {mode === 'Side by side' && (
          <SliceView
            {...{ name, plane, mode }}
            pictures={loaded[1]}
            label={`${name} slice of the other volume`}
            caption={<span className="ellipsis">{other?.name}</span>}
          />
        )}
        {fault && <Notice tone="error">{fault}</Notice>}
      </div>
    </Pane>
  );
}

/** The pictures of the first volume, or of both as one. */
function useJoined([first, second]: SlicePictures, mode: string | undefined, viewport?: Viewport): readonly Picture[] {
  const { wipe } = useView('wipe');
  const wipeAt = mode === 'Wipe' ? viewport?.toWorld([wipe * viewport.width, 0])[0] : undefined;
  return useMemo(() => {
    if (mode === 'Subtract') return first.map((picture, index) => subtracted(picture, second[index]));
    return wipeAt === undefined ? first : first.map((picture, index) => wiped(picture, second[index], wipeAt));
  }, [first, second, mode, wipeAt]);
}

function SliceControls({ name, plane }: { readonly name: SliceName; readonly plane: Plane }) {
  const inspected = useInspected();
  const { number, count } = sliceNumberOf(plane);
  const range = {
    value: number,
    min: 0,
    max: count - 1,
    onChange: (next: number) => stepSlice(inspected, name, next - number),
  };
  return (
    <>
      <Slider label={`${name} position`} {...range} />
      <NumberInput label={`${name} slice number`} integer unit={`/ ${count - 1}`} {...range} />
      <MaximiseButton name={name} />
    </>
  );
}
