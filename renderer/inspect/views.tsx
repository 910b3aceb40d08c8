import { useState } from 'react';
import { sliceNames } from '../viewers/volume/plane';
import { useInspected, useView } from './inspected';
import { ProfilePane } from './slices/profile-pane';
import { SlicePane } from './slices/slice-pane';
import { VolumePane } from './volume-pane';

/** A plot for a profile, one slice for an image, and three slices with the 3D view for a volume. */
export function Views() {
  const { axisCount } = useInspected();
  const { maximised } = useView('maximised');
  // The slices come first: the 3D view starts to load once one of them is there.
  const [hasSlice, setHasSlice] = useState(false);
  const names = axisCount === 2 ? (['XY'] as const) : sliceNames.filter((name) => (maximised ?? name) === name);
  return (
    <div className="inspect-views" data-single={axisCount < 3 || maximised !== undefined || undefined}>
      {axisCount === 1 ? (
        <ProfilePane />
      ) : (
        names.map((name) => <SlicePane key={name} name={name} onShown={() => setHasSlice(true)} />)
      )}
      {axisCount === 3 && (
        <VolumePane isHidden={(maximised ?? '3D') !== '3D'} mayLoad={hasSlice || maximised === '3D'} />
      )}
    </div>
  );
}
