import { expect, test } from 'vitest';
import { reportHtml } from '../../../../renderer/inspect/share/report';
import { detailCsv, figuresCsv } from '../../../../src/analysis/csv';
import { headerOf } from '../../../support/volumes';

function measurementNamed(text) {
  const column = { label: text, unit: text, values: [0, 1] };
  const figures = [{ key: 'mean', label: text, value: -1.5, unit: text }];
  const answer = { figures, method: text, warnings: [text], curve: { style: 'lines', columns: [column, column] } };
  return { id: 'a', name: text, layer: 0, question: { kind: 'statistics' }, answer };
}

test('no text becomes markup in a report', () => {
  const text = '"><script>alert(1)</script>';
  const page = reportHtml({
    ...{ name: text, date: text, warnings: [text], tables: { [text]: { [text]: text } } },
    header: headerOf({ size: [2, 2], channels: [text], lengthUnit: text }),
    pictures: [{ caption: text, source: text }],
    measurements: [measurementNamed(text)],
  });
  expect(page).not.toContain('<script');
  expect(page).toContain('<h1>&quot;&gt;&lt;script&gt;alert(1)&lt;/script&gt;</h1>');
});

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', '\t=1', ' =1'])(
  '%j does not become a formula, and numbers stay numbers',
  (text) => {
    const [header, measurement] = [headerOf({ size: [2], channels: [text] }), measurementNamed(text)];
    const cell = `"'${text}"`;
    expect(figuresCsv(text, header, [measurement]).split('\r\n')[1]).toBe(
      [cell, cell, cell, '"Statistics"', cell, -1.5, cell, cell].join(),
    );
    expect(detailCsv(header, measurement.answer)).toContain(`"'${text} (${text})"`);
  },
);

test('quotes, commas and line breaks stay inside their cell', () => {
  expect(figuresCsv('a "b",\nc', headerOf({ size: [2] }), [measurementNamed('m')])).toContain('"a ""b"",\nc",');
});
