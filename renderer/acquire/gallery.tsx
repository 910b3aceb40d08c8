import { FolderSync } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Preset } from '../../src/instruments/simulator';
import type { InstrumentDescription } from '../../src/workbench/api/acquire-routes';
import { RigPicture } from './rig/rig-picture';
import { goTo } from './selection';
import { usePlan } from './station';

export function Gallery({ instruments }: { readonly instruments: readonly InstrumentDescription[] }) {
  return (
    <div className="gallery">
      <h2>Simulated instruments</h2>
      <p className="muted">Learn the work, plan a scan before you book the machine, or see what a fault looks like.</p>
      <div className="gallery-cards">
        {instruments.flatMap(({ id, presets }) =>
          presets.map((preset) => <PresetCard key={`${id}/${preset.id}`} instrumentId={id} preset={preset} />),
        )}
      </div>
      <h2>Your own scanner</h2>
      <div className="gallery-cards">
        <Card
          title="Watch a folder"
          summary="See the views as your scanner writes them, and reconstruct when the scan is complete."
          onClick={() => goTo({ kind: 'watch' })}
        >
          <FolderSync strokeWidth={1} />
        </Card>
      </div>
    </div>
  );
}

function PresetCard({ instrumentId, preset }: { readonly instrumentId: string; readonly preset: Preset }) {
  const plan = usePlan(instrumentId, { preset: preset.id }).data;
  const open = () => goTo({ kind: 'console', instrumentId, presetId: preset.id });
  return (
    <Card title={preset.title} summary={preset.summary} onClick={open}>
      {plan && <RigPicture rig={plan.rig} poses={plan.tour[0]} />}
    </Card>
  );
}

function Card(props: { title: string; summary: string; onClick(): void; children: ReactNode }) {
  return (
    <button type="button" className="gallery-card" onClick={props.onClick}>
      <span className="gallery-picture">{props.children}</span>
      <strong>{props.title}</strong>
      <span className="muted">{props.summary}</span>
    </button>
  );
}
