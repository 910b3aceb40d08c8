/** Prints rows of `[experiment, the paper's figure, ours]` as the Markdown table that the method's page holds. */
export function printComparison(title, rows) {
  const text = (figure) => (typeof figure === 'number' ? String(Number(figure.toPrecision(3))) : (figure ?? 'none'));
  const lines = [
    [title, 'paper', 'ours'],
    ['---', '---', '---'],
    ...rows.map((row) => [0, 1, 2].map((column) => text(row[column]))),
  ];
  console.log(`\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
