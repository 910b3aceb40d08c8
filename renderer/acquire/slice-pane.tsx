import { useMemo } from 'react';
import { positionAt } from '../../src/model/grid';
import type { liveSlice } from '../../src/workbench/acquire/live-slice';
import type { StationStatus } from '../../src/workbench/acquire/station';
import { api, receive, until } from '../api/client';
import { Pane } from '../controls/layout';
import { useFollowing } from '../controls/use-following';
import { paletteOf } from '../viewers/colour-maps';
import { Outlines } from '../viewers/declared/overlays';
import { windowFor } from '../viewers/declared/scales';
import { ColourBar } from '../viewers/image/axes';
import { ImageViewer } from '../viewers/image/image-viewer';
import { Plot } from '../viewers/plot/plot';
import { profileAxis } from '../viewers/plot/profile-axis';
import { Waiting } from './live-panes';

const refreshMs = 500;

export function SlicePane({
  instrumentId,
  scan,
}: {
  readonly instrumentId: string;
  readonly scan: StationStatus['scan'];
}) {
  const frames = scan?.frames ?? 0;
  // The last frames reach the disk as the scan closes, so that counts as one more step.
  const version = frames > 0 && scan?.isClosed ? frames + 1 : frames;
  const { value, error } = useFollowing(scan?.folder ?? '', version, refreshMs, async (signal) => ({
    slice: await receive(api.acquire.instruments[':id'].slice.$get({ param: { id: instrumentId } }, until(signal))),
    caption: `From ${frames} of ${scan?.planned}`,
  }));
  return (
    <Pane title="Slice">
      {value?.slice ? (
        <Slice slice={value.slice} caption={value.caption} />
      ) : (
        <Waiting>{error ? `No slice yet. ${error}` : 'The middle slice sharpens as the frames arrive.'}</Waiting>
      )}
    </Pane>
  );
}

function Slice({
  slice,
  caption,
}: {
  readonly slice: Awaited<ReturnType<typeof liveSlice>>;
  readonly caption: string;
}) {
  const { grid, values, lengthUnit, valueUnit, quantity, colourMap, outlines, channel } = slice;
  const window = useMemo(() => windowFor(values, colourMap), [values, colourMap]);
  const pictures = useMemo(() => {
    const edges = (axis: number, length: number) =>
      [positionAt(slice.grid, axis, -0.5), positionAt(slice.grid, axis, length - 0.5)] as const;
    return [{ ...slice, extent: { x: edges(0, slice.width), y: edges(1, slice.height) } }];
  }, [slice]);
  if (slice.height > 1) {
    return (
      <ImageViewer
        label="Slice"
        yUp
        {...{ pictures, lengthUnit, valueUnit }}
        {...(colourMap && { window, palette: paletteOf(colourMap) })}
        caption={channel ? `${channel} · ${caption}` : caption}
      >
        <Outlines lines={outlines} />
        {colourMap && <ColourBar window={window} unit={valueUnit} colourMap={colourMap} />}
      </ImageViewer>
    );
  }
  const x = values.map((_, index) => positionAt(grid, 0, index));
  return (
    <Plot
      label="Slice"
      {...profileAxis(slice, x)}
      yLabel={valueUnit}
      series={[{ label: channel ?? quantity, values }]}
    />
  );
}
