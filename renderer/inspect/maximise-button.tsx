import { Maximize2, Minimize2 } from 'lucide-react';
import { IconButton } from '../controls/button';
import { useInspected, useView } from './inspected';
import { toggleMaximised } from './navigate';
import type { PaneName } from './view-state';

export function MaximiseButton({ name }: { readonly name: PaneName }) {
  const inspected = useInspected();
  const isMaximised = useView('maximised').maximised === name;
  return (
    <IconButton
      icon={isMaximised ? Minimize2 : Maximize2}
      label={isMaximised ? 'Show all four views' : `Maximise ${name}`}
      onClick={() => toggleMaximised(inspected, name)}
    />
  );
}
