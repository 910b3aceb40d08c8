import { isDeepStrictEqual } from 'node:util';
import { openVolume } from '../../formats/open-volume';
import { InputError } from '../../model/errors';
import type { Reconstruction } from '../reconstruct';

/** What to tell someone who resumes a result that is there already. It is refused if other work made it. */
export async function confirmDone(out: string, plan: Reconstruction): Promise<string> {
  const { provenance } = (await openVolume(out)).header;
  if (!provenance) return `${out} is whole already. It does not record its recipe; --force makes it again.`;
  const { recipe, source } = plan.header.provenance;
  if (isDeepStrictEqual([provenance.recipe, provenance.source.path], JSON.parse(JSON.stringify([recipe, source.path]))))
    return `${out} is whole already.`;
  throw new InputError(`${out} was made from another scan or recipe. Choose another name, or replace it with --force.`);
}
