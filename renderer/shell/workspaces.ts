import { Box, Layers, type LucideIcon, Radiation } from 'lucide-react';
import type { ComponentType } from 'react';
import { preloaded } from './preloaded';

interface Workspace {
  readonly id: string;
  readonly title: string;
  readonly icon: LucideIcon;
  /** The default export of the workspace's module, which loads after the window has opened. It fills its parent. */
  readonly View: ComponentType;
}

/** In the order of the work: `acquire`, `reconstruct`, `inspect`. */
export const workspaces: readonly Workspace[] = [
  { id: 'acquire', title: 'Acquire', icon: Radiation, View: preloaded(() => import('../acquire/workspace')) },
  { id: 'reconstruct', title: 'Reconstruct', icon: Layers, View: preloaded(() => import('../reconstruct/workspace')) },
  { id: 'inspect', title: 'Inspect', icon: Box, View: preloaded(() => import('../inspect/workspace')) },
];
