import { layerOf } from '../../../src/model/volume';
import { FilmControls } from '../../controls/film';
import { Select } from '../../controls/inputs';
import { useFieldPlan } from '../requests';
import { useScan, useSessionState } from '../session';

/** The frame of the result that is previewed. */
export function useFrame(): number {
  const opening = useFieldPlan().value?.header.time?.opening;
  return useSessionState((state) => state.frame) ?? opening ?? 0;
}

/** The layer of the result that is previewed. */
export function useLayer(): number {
  const header = useFieldPlan().value?.header;
  const frame = useFrame();
  return useSessionState(({ channel }) => (header ? layerOf(header, channel, frame) : 0));
}

/** An X-ray method's analysis can cost more than its preview, so it waits to be asked for. */
export function useShowsAnalysis(): boolean {
  const { scan } = useScan();
  return useSessionState((state) => state.showsAnalysis) ?? scan.kind === 'arrays';
}

/** The choice of a channel and a frame, for a result that has them. */
export function LayerBar({ hasArrived }: { readonly hasArrived: boolean }) {
  const { session } = useScan();
  const { channels, frames = 1 } = useFieldPlan().value?.header ?? {};
  const [channel, frame] = [useSessionState((state) => state.channel), useFrame()];
  if (!channels && frames === 1) return null;
  const position = Math.min(frame, frames - 1);
  return (
    <div className="pane-bar layer-bar">
      {channels && (
        <Select
          label="Channel"
          value={Math.min(channel, channels.length - 1)}
          options={channels.map((label, value) => ({ label, value }))}
          onChange={(next) => session.set({ channel: next })}
        />
      )}
      {frames > 1 && (
        <>
          <FilmControls
            film={{ count: frames, position, seek: (next) => session.set({ frame: next }) }}
            frameTitle="Frame of the result"
            hasArrived={hasArrived}
          />
          <span className="film-place">Frame {position + 1}</span>
        </>
      )}
    </div>
  );
}
