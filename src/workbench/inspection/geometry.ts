import { openScan } from '../../formats/open-scan';
import { InputError } from '../../model/errors';
import { groupOf, type Settings } from '../../model/recipe';
import type { Volume } from '../../model/volume';

/** The instrument's setup that a result was made with: its scan's, with the recipe's laid over it. */
export async function geometryOf({ path, header: { provenance } }: Volume): Promise<Settings> {
  if (!provenance) throw new InputError(`${path} does not record its scan.`);
  const scan = await openScan(provenance.source);
  const setup = { modality: scan.modality, ...scan.setup, ...groupOf(provenance.recipe.settings, 'setup') };
  if (scan.kind === 'arrays') return setup;
  const { count, columns, rows } = scan.projections;
  return { ...setup, views: count, 'detector pixels': `${columns} × ${rows}` };
}
