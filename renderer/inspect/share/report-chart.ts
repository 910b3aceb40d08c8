import { withUnit } from '../../../src/analysis/csv';
import type { Curve } from '../../../src/analysis/measurement';
import { formatNumber, roundStep } from '../../controls/format';
import { html, type Markup } from './html';

const box = { left: 52, right: 408, top: 18, bottom: 168 };

/** Round ticks that cover some values, and the mapping onto a stretch of the page. */
function axisFor(values: readonly (number | null)[], from: number, to: number, includesZero: boolean) {
  const known = [...values.filter((value) => value !== null), ...(includesZero ? [0] : [])];
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const step = roundStep((most - least || Math.abs(most) || 1) / 3);
  const first = Math.floor(least / step + 1e-9);
  const count = Math.max(1, Math.ceil(most / step - 0.02) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, index) => (first + index) * step),
    place: (value: number) => Number((from + ((value / step - first) / count) * (to - from)).toFixed(1)),
  };
}

/** A curve as SVG, in ink that prints. */
export function chartOf({ style, marks = [], columns: [x, ...series] }: Curve): Markup {
  const across = axisFor(
    [...x.values, style === 'bars' ? (x.values.at(-1) ?? 0) + (x.values[0] ?? 0) : null],
    box.left,
    box.right,
    true,
  );
  const upward = axisFor(
    series.flatMap(({ values }) => values),
    box.bottom,
    box.top,
    style === 'bars',
  );
  const pathOf = (values: readonly (number | null)[]) =>
    values.map((value, index) => {
      if (value === null) return '';
      const [at, height] = [across.place(x.values[index] ?? 0), upward.place(value)];
      if (style === 'bars') return `M${at} ${box.bottom}V${height}`;
      return `${index === 0 || values[index - 1] === null ? 'M' : 'L'}${at} ${height}`;
    });
  const strokeWidth = style === 'bars' ? 0.85 * (across.place(x.values[1] ?? 0) - across.place(x.values[0] ?? 0)) : 1.3;
  const legend = series.map(({ label, unit }, index) => withUnit(label, unit) + (index > 0 ? ' (dashed)' : ''));
  return html`<svg viewBox="0 0 420 204" font-size="10" role="img">
${across.ticks.map((tick) => html`<path d="M${across.place(tick)} ${box.top}V${box.bottom}" stroke="#ddd"/><text x="${across.place(tick)}" y="${box.bottom + 14}" text-anchor="middle">${formatNumber(tick)}</text>`)}
${upward.ticks.map((tick) => html`<path d="M${box.left} ${upward.place(tick)}H${box.right}" stroke="#ddd"/><text x="${box.left - 5}" y="${upward.place(tick) + 3}" text-anchor="end">${formatNumber(tick)}</text>`)}
${series.map(({ values }, index) => html`<path d="${pathOf(values)}" fill="none" stroke="#1668b4" stroke-width="${strokeWidth}" stroke-dasharray="${index > 0 ? '4 3' : 'none'}"/>`)}
${marks.map((mark) => html`<path d="M${across.place(mark)} ${box.top}V${box.bottom}" stroke="#555"/>`)}
<text x="${box.left}" y="11">${legend.join(', ')}</text>
<text x="${(box.left + box.right) / 2}" y="199" text-anchor="middle">${withUnit(x.label, x.unit)}</text>
</svg>`;
}
