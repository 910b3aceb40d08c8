import { Pane } from '../controls/layout';
import { Waiting } from './live-panes';
export function SlicePane(_: { instrumentId: string; scan: unknown }) {
  return <Pane title="Slice"><Waiting>x</Waiting></Pane>;
}
