import type { Command } from 'commander';
import { z } from 'zod';
import type { Instrument } from '../instruments/instrument';
import { instruments } from '../instruments/instruments';
import { acceptedValues, gridSettingsSchema } from '../model/settings';
import { printJson, printTable } from './terminal';

export function define(program: Command): void {
  program
    .command('methods')
    .description('list the instruments and their methods, with every setting and its default')
    .option('--json', 'print JSON, with a JSON Schema for each group of settings')
    .action((options: { json?: boolean }) => {
      if (options.json) return printJson(instruments.map(describe));
      instruments.forEach(printInstrument);
      console.log('Every instrument also takes:');
      printSettings(gridSettingsSchema, 'grid.');
    });
}

const jsonSchemaOf = (schema: z.ZodType) => z.toJSONSchema(schema, { io: 'input' });

function describe({ id, title, summary, setup, methods }: Instrument): object {
  return {
    id,
    title,
    summary,
    setup: jsonSchemaOf(setup),
    methods: methods.map((method) => ({
      id: method.id,
      title: method.title,
      summary: method.summary,
      parameters: jsonSchemaOf(method.parameters),
    })),
  };
}

function printInstrument({ id, title, summary, setup, methods }: Instrument): void {
  console.log(`${id}: ${title}. ${summary}`);
  printSettings(setup, 'setup.');
  const printed = new Set<unknown>();
  for (const method of methods) {
    console.log(`\n  --method ${method.id}: ${method.title}. ${method.summary}`);
    const fields = Object.entries<z.ZodType>(method.parameters.shape);
    const shared = fields.filter(([, field]) => printed.has(field)).map(([key]) => key);
    printSettings(z.object(Object.fromEntries(fields.filter(([, field]) => !printed.has(field)))));
    if (shared.length > 0) console.log(`    As above: ${shared.join(', ')}`);
    for (const [, field] of fields) printed.add(field);
  }
  console.log();
}

export function printSettings(schema: z.ZodObject, prefix = ''): void {
  const rows = Object.entries<z.ZodType>(schema.shape).flatMap(([key, field]) => {
    const { default: fallback, description, title } = jsonSchemaOf(field);
    const values = [acceptedValues(field), fallback === undefined ? '' : `default ${JSON.stringify(fallback)}`];
    return [
      [prefix + key, description ?? title ?? ''],
      ['', values.filter(Boolean).join('; ')],
    ];
  });
  printTable(rows, '    ');
}
