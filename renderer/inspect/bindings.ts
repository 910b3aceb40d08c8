import {
  Blend,
  Circle,
  Contrast,
  Crosshair,
  DraftingCompass,
  Hand,
  type LucideIcon,
  RotateCw,
  Ruler,
  Spline,
  Square,
} from 'lucide-react';
import { type PointerEvent, useEffect, useEffectEvent } from 'react';
import { attempt } from '../controls/toasts';
import { showShortcuts, useShortcutTopics } from '../shell/shortcuts';
import { homeCamera } from '../viewers/volume/raycast/camera';
import { orbitShortcuts } from '../viewers/volume/raycast/use-orbit';
import { uprightFrame } from '../viewers/volume/space';
import { type Inspected, setWindow } from './inspected';
import { removeMeasurement } from './measure/measurements';
import { setAxes, stepSlice, toggleMaximised } from './navigate';
import type { DrawingTool, PaneName, Tool } from './view-state';

// Every key and button of the workspace. The handlers, the toolbar and the sheet of keys are all made from this.

interface ToolBinding {
  readonly label: string;
  readonly key: string;
  readonly icon: LucideIcon;
  readonly hint?: string;
}

export const tools: Record<Tool, ToolBinding> = {
  crosshair: { label: 'Move the crosshair', key: 'C', icon: Crosshair },
  pan: { label: 'Pan', key: 'H', icon: Hand },
  window: {
    label: 'Fit the window to a region',
    key: 'W',
    icon: Contrast,
    hint: 'Drag a rectangle to fit the grey window to it',
  },
  turn: {
    label: 'Turn the slices',
    key: 'O',
    icon: RotateCw,
    hint: 'Drag around the crosshair until the part is square',
  },
  distance: { label: 'Distance', key: 'M', icon: Ruler, hint: 'Drag from one point to another' },
  angle: { label: 'Angle', key: 'A', icon: DraftingCompass, hint: 'Click one end, the corner, then the other end' },
  profile: { label: 'Line profile', key: 'P', icon: Spline, hint: 'Drag a line across the feature' },
  ellipse: { label: 'Ellipse statistics', key: 'E', icon: Circle, hint: 'Drag from corner to corner' },
  rectangle: { label: 'Rectangle statistics', key: 'B', icon: Square, hint: 'Drag from corner to corner' },
  contrast: {
    label: 'Contrast to noise',
    key: 'N',
    icon: Blend,
    hint: 'Drag over the feature, then over its background',
  },
};

/** A held key lends the left button another tool. */
const heldTools: readonly { tool: Tool; input: string; isHeld(press: PointerEvent): boolean }[] = [
  { tool: 'pan', input: 'Shift + drag', isHeld: (press) => press.shiftKey },
  { tool: 'window', input: 'Ctrl + drag', isHeld: (press) => press.ctrlKey || press.metaKey },
  { tool: 'turn', input: 'Alt + drag', isHeld: (press) => press.altKey },
];

export const toolFor = (press: PointerEvent, chosen: Tool): Tool =>
  heldTools.find(({ isHeld }) => isHeld(press))?.tool ?? chosen;

export function chooseTool({ view, isLive }: Inspected, tool: Tool): void {
  if (!(isLive && isDrawingTool(tool))) view.setState({ tool, draft: undefined });
}

export const isDrawingTool = (tool: Tool): tool is DrawingTool =>
  !['crosshair', 'pan', 'window', 'turn'].includes(tool);

interface KeyBinding {
  readonly action: string;
  /** Values of `KeyboardEvent.key`, letters in upper case. `run` is told which it was. */
  readonly keys: readonly string[];
  run(inspected: Inspected, index: number): unknown;
}

const panes: readonly PaneName[] = ['XY', 'XZ', 'YZ', '3D'];

export const keyBindings = {
  step: {
    action: 'Previous or next slice',
    keys: ['ArrowLeft', 'ArrowRight'],
    run: (inspected, index) => stepSlice(inspected, inspected.view.getState().active, 2 * index - 1),
  },
  ends: {
    action: 'First or last slice',
    keys: ['Home', 'End'],
    run: (inspected, index) => stepSlice(inspected, inspected.view.getState().active, (2 * index - 1) * 2 ** 31),
  },
  maximise: {
    action: 'Maximise a view, as a double click does',
    keys: ['1', '2', '3', '4'],
    run: (inspected, index) => inspected.axisCount === 3 && toggleMaximised(inspected, panes[index]),
  },
  reset: {
    action: 'Reset all views',
    keys: ['R'],
    run(inspected) {
      setAxes(inspected, uprightFrame.axes);
      inspected.view.setState({ views: {}, camera: homeCamera });
    },
  },
  automaticWindow: { action: 'Automatic window', keys: ['G'], run: (inspected) => setWindow(inspected, undefined) },
  interpolate: {
    action: 'Interpolate',
    keys: ['I'],
    run: ({ view }) => view.setState(({ interpolate }) => ({ interpolate: !interpolate })),
  },
  crosshair: {
    action: 'Show the crosshair',
    keys: ['X'],
    run: ({ view }) => view.setState(({ showsCrosshair }) => ({ showsCrosshair: !showsCrosshair })),
  },
  remove: {
    action: 'Delete the chosen measurement',
    keys: ['Delete', 'Backspace'],
    run: (inspected) => removeMeasurement(inspected, inspected.view.getState().selectedId),
  },
  cancel: {
    action: 'Stop drawing',
    keys: ['Escape'],
    run: ({ view }) =>
      view.setState(({ draft }) => (draft ? { draft: undefined } : { tool: 'crosshair', selectedId: undefined })),
  },
  help: { action: 'This sheet', keys: ['?'], run: () => showShortcuts() },
} satisfies Record<string, KeyBinding>;

const allKeys: readonly KeyBinding[] = [
  ...Object.values(keyBindings),
  ...Object.entries(tools).map(([tool, { label, key }]) => ({
    action: label,
    keys: [key],
    run: (inspected: Inspected) => chooseTool(inspected, tool as Tool),
  })),
];

const keyNames: Partial<Record<string, string>> = { ArrowLeft: '←', ArrowRight: '→' };

const topics = {
  'Tools for the left button': Object.entries(tools).map(([tool, { label, key }]) => [
    label,
    [key, ...heldTools.filter((held) => held.tool === tool).map(({ input }) => input)].join(', or '),
  ]),
  'In Inspect': Object.values(keyBindings).map(({ action, keys }) => [
    action,
    keys.map((key) => keyNames[key] ?? key).join(', '),
  ]),
  'In the 3D view': orbitShortcuts,
};

/** Follows the workspace's keys, unless they belong to a box that is typed in, a menu or a dialog. */
export function useBindings(inspected: Inspected): void {
  useShortcutTopics(topics);
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
    const target = event.target instanceof Element ? event.target : document.body;
    const isText = target.matches('input:not([type=range], [type=checkbox]), select, textarea');
    const isElsewhere =
      key.length > 1 &&
      key !== 'Escape' &&
      !target.matches('body, .inspect :not(input, [role])') &&
      !target.matches('[role=application]');
    const binding = allKeys.find(({ keys }) => keys.includes(key));
    if (!binding || isText || isElsewhere || document.querySelector('[role=dialog], [role=menu]')) return;
    event.preventDefault();
    void attempt(() => binding.run(inspected, binding.keys.indexOf(key)));
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);
}
