import { Pause, Play } from 'lucide-react';
import { useEffect, useState } from 'react';
import { IconButton } from '../../controls/button';
import { NumberInput, Select, Slider } from '../../controls/inputs';
import { Field } from '../../controls/layout';
import { useInspected, useView } from '../inspected';
import { CoursePlot } from './course-plot';

const frameMs = 100;

export function LayerControls() {
  const { view, header, isLive } = useInspected();
  const { channels, frames = 1 } = header;
  const { channel, time } = useView('channel', 'time');
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => view.setState((state) => ({ time: (state.time + 1) % frames })), frameMs);
    return () => clearInterval(timer);
  }, [isPlaying, view, frames]);
  if (!channels && frames === 1) return null;

  const range = { value: time, min: 0, max: frames - 1, onChange: (next: number) => view.setState({ time: next }) };
  return (
    <div className="layer-controls">
      {channels && (
        <Field label="Channel">
          <Select
            label="Channel"
            value={channel}
            options={channels.map((label, value) => ({ label, value }))}
            onChange={(next) =>
              view.setState({ channel: next, transfer: undefined, isoValue: undefined, peakWindow: undefined })
            }
          />
        </Field>
      )}
      {frames > 1 && (
        <div className="row">
          <IconButton
            icon={isPlaying ? Pause : Play}
            label={isPlaying ? 'Pause' : 'Play'}
            onClick={() => setPlaying(!isPlaying)}
          />
          <Slider label="Frame" {...range} />
          <NumberInput label="Frame number" integer unit={`/ ${frames - 1}`} {...range} />
        </div>
      )}
      {frames > 1 && !isLive && <CoursePlot />}
    </div>
  );
}
