import { z } from 'zod';
import { findInstrument } from '../../instruments/instruments';
import type { Scan } from '../../model/scan';

const jsonSchemaOf = (schema: z.ZodType): object => z.toJSONSchema(schema, { io: 'input' });

/** What the Reconstruct workspace knows of a scan before any recipe: its facts, and the schemas of its settings. */
export function describeScan(scan: Scan) {
  const { kind, format, setup, defaults, warnings } = scan;
  const instrument = findInstrument(scan.modality);
  return {
    kind,
    format,
    setup,
    defaults,
    warnings,
    imageCount: scan.kind === 'projections' ? scan.projections.count : 0,
    partCount: (scan.kind === 'projections' && scan.parts?.length) || 1,
    setupSchema: jsonSchemaOf(instrument.setup),
    methods: instrument.methods.map(({ id, title, summary, parameters }) => ({
      id,
      title,
      summary,
      parameters: jsonSchemaOf(parameters),
    })),
  };
}

export type ScanDescription = ReturnType<typeof describeScan>;
