import { FolderSync } from 'lucide-react';
import { type RefObject, useEffect, useRef, useState } from 'react';
import type { Preset } from '../../src/instruments/simulator';
import type { InstrumentDescription } from '../../src/workbench/api/acquire-routes';
import { Button } from '../controls/button';
import { RigPicture } from './rig/rig-picture';
import { goTo } from './selection';
import { usePlan } from './station';

const lingerMs = 250;

export function Gallery({ instruments }: { readonly instruments: readonly InstrumentDescription[] }) {
  return (
    <div className="gallery">
      <div className="row">
        <h2 className="grow">Simulated instruments</h2>
        <span className="muted">Your own scanner:</span>
        <Button icon={FolderSync} onClick={() => goTo({ kind: 'watch' })}>
          Watch a folder
        </Button>
      </div>
      <p className="muted">Learn the work, plan a scan before you book the machine, or see what a fault looks like.</p>
      <div className="gallery-groups">
        {instruments.map(({ id, title, presets }) => (
          <div key={id}>
            <h3>{title}</h3>
            <div className="gallery-cards">
              {presets.map((preset) => (
                <PresetCard key={preset.id} instrumentId={id} preset={preset} />
              ))}
            </div>
          </div>
        ))}
      </div>
    </div>
  );
}

interface PresetProps {
  readonly instrumentId: string;
  readonly preset: Preset;
}

function PresetCard({ instrumentId, preset }: PresetProps) {
  const card = useRef<HTMLButtonElement>(null);
  const hasBeenSeen = useSeen(card);
  const open = () => goTo({ kind: 'console', instrumentId, presetId: preset.id });
  return (
    <button ref={card} type="button" className="gallery-card" onClick={open}>
      <span className="gallery-picture">{hasBeenSeen && <PresetPicture {...{ instrumentId, preset }} />}</span>
      <strong>{preset.title}</strong>
      <span className="muted">{preset.summary}</span>
    </button>
  );
}

function PresetPicture({ instrumentId, preset }: PresetProps) {
  const plan = usePlan(instrumentId, { preset: preset.id }).data;
  return plan && <RigPicture rig={plan.rig} poses={plan.tour[0]} />;
}

/** True once an element has been on the screen for a moment. Drawing every model at once would take seconds. */
function useSeen(element: RefObject<HTMLElement | null>): boolean {
  const [isSeen, setSeen] = useState(false);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const observer = new IntersectionObserver((changes) => {
      clearTimeout(timer);
      if (changes.at(-1)?.isIntersecting) timer = setTimeout(() => setSeen(true), lingerMs);
    });
    if (element.current) observer.observe(element.current);
    return () => {
      clearTimeout(timer);
      observer.disconnect();
    };
  }, [element]);
  return isSeen;
}
