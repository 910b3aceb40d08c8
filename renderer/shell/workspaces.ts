import { Box, Layers, type LucideIcon, Radiation } from 'lucide-react';
import { type ComponentType, lazy } from 'react';

interface Workspace {
  readonly id: string;
  readonly title: string;
  readonly icon: LucideIcon;
  /** The default export of the workspace's module, which loads on first use. It fills its parent. */
  readonly View: ComponentType;
}

/** In the order of the work: `acquire`, `reconstruct`, `inspect`. */
export const workspaces: readonly Workspace[] = [
  { id: 'acquire', title: 'Acquire', icon: Radiation, View: lazy(() => import('../acquire/workspace')) },
  { id: 'reconstruct', title: 'Reconstruct', icon: Layers, View: lazy(() => import('../reconstruct/workspace')) },
  { id: 'inspect', title: 'Inspect', icon: Box, View: lazy(() => import('../inspect/workspace')) },
];
