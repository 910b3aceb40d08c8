import { asInputError } from '../../model/errors';
import type { ProjectionScan } from '../../model/scan';

const mostNamed = 5;
const checkedTogether = 16;

/** Reads the header of every image, and names the first few that are cut short or wrongly sized. */
export async function findImageFaults({ projections, flats, flatsAfter, darks }: ProjectionScan): Promise<string[]> {
  const faults: string[] = [];
  const faultOf = (error: unknown) => asInputError(error)?.message ?? Promise.reject(error);
  for (const stack of [projections, flats, flatsAfter, darks]) {
    for (let first = 0; stack?.check && first < stack.count; first += checkedTogether) {
      const images = Array.from({ length: Math.min(checkedTogether, stack.count - first) }, (_, i) => first + i);
      const results = await Promise.all(images.map((image) => stack.check?.(image).catch(faultOf)));
      faults.push(...results.filter((result) => typeof result === 'string'));
    }
  }
  const more = faults.length - mostNamed;
  return more > 0 ? [...faults.slice(0, mostNamed), `${more} more images have such faults.`] : faults;
}
