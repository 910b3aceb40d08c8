import { Notice } from '../controls/layout';
import { Console } from './console';
import { Gallery } from './gallery';
import { useSelection } from './selection';
import { useInstruments } from './station';
import { Watch } from './watch';
import './acquire.css';

export default function AcquireWorkspace() {
  const place = useSelection((state) => state.place);
  const { data: instruments, error } = useInstruments();
  if (error) return <Notice tone="error">{error.message}</Notice>;
  if (!instruments) return null;
  if (place.kind === 'watch') return <Watch />;
  const instrument = place.kind === 'console' && instruments.find(({ id }) => id === place.instrumentId);
  if (!instrument) return <Gallery instruments={instruments} />;
  return <Console key={`${instrument.id}/${place.presetId}`} instrument={instrument} presetId={place.presetId} />;
}
