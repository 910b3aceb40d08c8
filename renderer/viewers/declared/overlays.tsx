import { useMemo } from 'react';
import type { Overlay, PlanePoint, Tone } from '../../../src/model/drawing';
import type { GreyWindow, Palette } from '../image/picture';
import { useViewport, type Viewport } from '../image/viewport';
import { toneColours } from './scales';
import './declared.css';

/** How the values of an overlay become colours. */
export interface Colouring {
  readonly window: GreyWindow;
  readonly palette: Palette;
}

/** Shapes of one shade share a path, so thousands of them stay quick. */
const shades = 48;

export function shapesOf(overlay: Overlay): readonly (readonly PlanePoint[])[] {
  if (overlay.kind === 'lines') return overlay.lines;
  return overlay.kind === 'dots' ? overlay.points.map((point) => [point]) : [[overlay.at]];
}

export const pathOf = (shapes: readonly (readonly PlanePoint[])[], { toScreen }: Viewport): string =>
  shapes
    .filter((shape) => shape.length > 0 && shape.every(([x, y]) => Number.isFinite(x + y)))
    .map((shape) => `M${shape.map((point) => toScreen(point).map((at) => at.toFixed(1))).join('L')}h0`)
    .join('');

/** Lines, dots and text over an image viewer. */
export function Overlays({ overlays, colouring }: { overlays: readonly Overlay[]; colouring?: Colouring }) {
  const viewport = useViewport();
  const drawn = useMemo(
    () => overlays.map((overlay, index) => draw(overlay, String(index), viewport, colouring)),
    [overlays, viewport, colouring],
  );
  return <g className="overlays">{drawn}</g>;
}

/** The lines that a result's header draws over it. */
export function Outlines({ lines }: { readonly lines?: readonly (readonly PlanePoint[])[] }) {
  const overlays = useMemo<Overlay[]>(() => (lines ? [{ kind: 'lines', lines }] : []), [lines]);
  return <Overlays overlays={overlays} />;
}

function draw(overlay: Overlay, key: string, viewport: Viewport, colouring?: Colouring) {
  const tone = overlay.tone ?? 'guide';
  if (overlay.kind === 'text') {
    const [x, y] = viewport.toScreen(overlay.at);
    return (
      <text key={key} x={x + 4} y={y + 4} style={overlay.tone && { fill: toneColours[tone] }}>
        {overlay.text}
      </text>
    );
  }
  const { values } = overlay;
  const byColour = new Map<string, (readonly PlanePoint[])[]>();
  for (const [index, shape] of shapesOf(overlay).entries()) {
    const colour = values && colouring ? colourOf(values[index], colouring) : toneColours[tone];
    if (!byColour.has(colour)) byColour.set(colour, []);
    byColour.get(colour)?.push(shape);
  }
  const isCrowded = shapesOf(overlay).length > 400;
  const isFilled = overlay.kind === 'lines' && overlay.isFilled;
  const width = overlay.kind === 'lines' && overlay.isFine ? { strokeWidth: 0.4 } : undefined;
  return (
    <g key={key} className={`overlay-${overlay.kind}`} data-tone={tone} data-crowded={isCrowded || undefined}>
      {[...byColour].map(([colour, shapes]) => (
        <path
          key={colour}
          d={pathOf(shapes, viewport)}
          stroke={colour}
          fill={isFilled ? colour : 'none'}
          style={width}
        />
      ))}
    </g>
  );
}

function colourOf(value: number, { window: [low, high], palette }: Colouring): string {
  if (!Number.isFinite(value)) return toneColours.off;
  const share = Math.min(1, Math.max(0, (value - low) / (high - low)));
  const level = Math.round((Math.round(share * shades) / shades) * 255);
  return `rgb(${palette[3 * level]} ${palette[3 * level + 1]} ${palette[3 * level + 2]})`;
}

export function Legend({ entries }: { readonly entries: readonly { label?: string; tone?: Tone }[] }) {
  const named = new Map(entries.flatMap(({ label, tone = 'guide' }) => (label ? [[label, tone] as const] : [])));
  if (named.size === 0) return null;
  return (
    <ul className="view-legend">
      {[...named].map(([label, tone]) => (
        <li key={label}>
          <i style={{ background: toneColours[tone] }} />
          {label}
        </li>
      ))}
    </ul>
  );
}
