import path from 'node:path';
import type { Command } from 'commander';
import { openScan } from '../formats/open-scan';
import type { Scan } from '../model/scan';
import { printJson, printTable, printWarnings } from './terminal';

export function define(program: Command): void {
  program
    .command('info')
    .description('show what a scan holds, and everything that was guessed or ignored')
    .argument('<scan>', 'the folder, or any one file, of an export')
    .option('--json', 'print JSON, with every angle')
    .action(async (location: string, options: { json?: boolean }) => {
      const description = describe(await openScan({ path: path.resolve(location) }));
      if (options.json) return printJson(description);
      const { warnings, ...facts } = description;
      printTable(Object.entries(facts).map(([key, value]) => [key, JSON.stringify(value)?.slice(0, 200) ?? 'none']));
      printWarnings(warnings);
    });
}

function describe(scan: Scan) {
  const { name, format, modality, setup, grid, defaults, warnings } = scan;
  const common = { name, format, modality, setup, grid, defaults, warnings };
  if (scan.kind === 'arrays') return common;
  const { count: views, rows, columns } = scan.projections;
  return { ...common, views, rows, columns, angles: scan.angles };
}
