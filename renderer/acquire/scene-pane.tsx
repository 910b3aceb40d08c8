import type { StationStatus } from '../../src/workbench/acquire/station';
import { api, receive, until } from '../api/client';
import { Pane } from '../controls/layout';
import { useFollowing } from '../controls/use-following';
import { DeclaredView } from '../viewers/declared/declared-view';
import { Waiting } from './live-panes';

/** Long enough for a film to play. */
const refreshMs = 2500;

/** What the simulator knows and no sensor sees, such as a wave on its way. */
export function ScenePane({ instrumentId, scan }: { readonly instrumentId: string; scan: StationStatus['scan'] }) {
  const { value, error } = useFollowing(scan?.folder ?? '', scan?.frames ?? 0, refreshMs, (signal) =>
    receive(api.acquire.instruments[':id'].scene.$get({ param: { id: instrumentId } }, until(signal))),
  );
  return (
    <Pane title={value?.title ?? 'Inside'} className="console-scene">
      {value ? (
        <DeclaredView view={value} interaction={{}} />
      ) : (
        <Waiting>{error ?? 'What goes on inside appears here during the scan.'}</Waiting>
      )}
    </Pane>
  );
}
