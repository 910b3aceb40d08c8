import { useId } from 'react';
import { type Point, useViewport } from './viewport';

const colour = '#ffc857';

/** Outlines the part of a slice that the scan fixes, and hatches the rest. Its looks are attributes, so a saved picture keeps them. */
export function ExactRegion({ polygon }: { readonly polygon: readonly Point[] }) {
  const { toScreen, width, height } = useViewport();
  const hatching = useId();
  const outline = polygon.length === 0 ? '' : `M${polygon.map((point) => toScreen(point)).join('L')}Z`;
  return (
    <g className="exact-region" pointerEvents="none">
      <pattern id={hatching} width={12} height={12} patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <path d="M6 0V12" style={{ stroke: colour, strokeWidth: 1, opacity: 0.25 }} />
      </pattern>
      <path
        d={`M0,0H${width}V${height}H0Z${outline}`}
        style={{ fill: `url(#${hatching})`, fillRule: 'evenodd', stroke: 'none' }}
      />
      <path d={outline} style={{ fill: 'none', stroke: colour, strokeWidth: 1, strokeDasharray: '6 4' }} />
    </g>
  );
}
