import { Download } from 'lucide-react';
import { useEffect, useState } from 'react';
import { EmptyState } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { openPaths } from './open';

/** Opens what is dropped anywhere on the window. */
export function DropZone() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      window.addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles('dragover', () => setOver(true));
    onFiles('dragleave', (event) => setOver(event.relatedTarget !== null));
    onFiles('drop', (event) => {
      setOver(false);
      void attempt(() => openDropped([...(event.dataTransfer?.files ?? [])]));
    });
    return () => listening.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-zone">
      <EmptyState icon={Download} title="Drop to open" text="A scan’s folder, any one of its files, or a volume." />
    </div>
  );
}

function openDropped(files: readonly File[]): Promise<void> {
  const { desktop } = window;
  if (!desktop) throw new Error('A browser does not tell where a dropped file lies. Use Open a scan instead.');
  // Images that differ only in their number are one series, which any one of them opens.
  const paths = files.map((file) => desktop.pathOfFile(file));
  const seriesOf = (path: string) => path.replace(/\d+(\.(tiff?|png|dcm))$/i, '$1');
  return openPaths([...new Map(paths.map((path) => [seriesOf(path), path])).values()]);
}
