import { describeLayer, poreRows } from '../../../src/analysis/csv';
import type { Measurement } from '../../../src/analysis/measurement';
import { version } from '../../../src/model/version';
import type { VolumeHeader } from '../../../src/model/volume';
import { formatNumber } from '../../controls/format';
import { formatFigure } from '../measure/figures';
import type { Facts } from '../recipe-facts';
import { html, type Markup } from './html';
import { chartOf } from './report-chart';

export interface Report {
  readonly name: string;
  readonly date: string;
  readonly header: VolumeHeader;
  /** Tables by their headings. */
  readonly tables: Readonly<Record<string, Facts>>;
  readonly warnings: readonly string[];
  /** Each `source` is a data URL. */
  readonly pictures: readonly { readonly caption: string; readonly source: string }[];
  readonly measurements: readonly Measurement[];
}

const poresListed = 15;

const style = html`<style>
@page { margin: 16mm; }
body { max-width: 190mm; margin: 10mm auto; color: #16181c; background: #fff; font: 10pt/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
@media print { body { margin: 0 auto; } }
h1 { margin: 0; font-size: 18pt; overflow-wrap: anywhere; }
h2 { margin: 6mm 0 2mm; padding-bottom: 1mm; border-bottom: 1px solid #888; font-size: 12pt; break-after: avoid; }
h3 { margin: 4mm 0 1mm; font-size: 10.5pt; overflow-wrap: anywhere; }
section, figure, tr { break-inside: avoid; }
figure { margin: 0; } img, svg { display: block; width: 100%; }
.columns { display: grid; grid-template-columns: 1fr 1fr; gap: 3mm 8mm; align-items: start; }
.columns > figure:only-child { grid-column: span 2; }
table { width: 100%; border-collapse: collapse; font-size: 9pt; }
th, td { padding: 0.6mm 2mm 0.6mm 0; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: top; }
td { overflow-wrap: anywhere; } th { color: #555; font-weight: 400; }
.pores :is(th, td) { text-align: right; }
.note, figcaption { margin: 1mm 0; color: #555; font-size: 8.5pt; }
.warning { margin: 1mm 0; padding-left: 2mm; border-left: 1mm solid #c98500; font-size: 9pt; overflow-wrap: anywhere; }
</style>`;

const tableOf = (rows: readonly (readonly string[])[]) =>
  html`<table>${rows.map(([name, value]) => html`<tr><th>${name}</th><td>${value}</td></tr>`)}</table>`;

const warningsOf = (warnings: readonly string[]) => warnings.map((warning) => html`<p class="warning">${warning}</p>`);

function sectionOf(header: VolumeHeader, { name, layer, answer }: Measurement): Markup {
  if (!answer) return html`<section><h3>${name}</h3><p class="note">Not measured.</p></section>`;
  const [headings, ...pores] = poreRows(header, answer.pores?.slice(0, poresListed) ?? []);
  const poreTable = html`<table class="pores"><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr>
${pores.map((cells) => html`<tr>${cells.map((cell) => html`<td>${formatNumber(Number(cell))}</td>`)}</tr>`)}</table>`;
  return html`<section><h3>${name}</h3><div class="columns"><div>
${tableOf(answer.figures.map((figure) => [figure.label, formatFigure(figure)]))}
<p class="note">${[describeLayer(header, layer), answer.method].filter(Boolean).join(': ')}</p>${warningsOf(answer.warnings)}
</div>${answer.curve && chartOf(answer.curve)}</div>${pores.length > 0 && html`<p class="note">The largest pores</p>${poreTable}`}</section>`;
}

/** One file that needs nothing else, runs no script, and prints on A4 or Letter. */
export function reportHtml({ name, date, header, tables, warnings, pictures, measurements }: Report): string {
  const filled = Object.entries(tables).filter(([, facts]) => Object.keys(facts).length > 0);
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${name}</title>${style}</head><body>
<h1>${name}</h1><p class="note">Inspection report, ${date}, Tomodesk ${version}</p>
<div class="columns">${filled.map(([title, facts]) => html`<section><h2>${title}</h2>${tableOf(Object.entries(facts))}</section>`)}</div>
<h2>Warnings</h2>${warnings.length > 0 ? warningsOf(warnings) : html`<p class="note">None.</p>`}
<h2>Pictures</h2><div class="columns">
${pictures.map(({ caption, source }) => html`<figure><img src="${source}" alt="${caption}"><figcaption>${caption}</figcaption></figure>`)}</div>
${measurements.length > 0 && html`<h2>Measurements</h2>${measurements.map((measurement) => sectionOf(header, measurement))}`}
</body></html>
`.text;
}
