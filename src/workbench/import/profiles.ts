import path from 'node:path';
import { z } from 'zod';
import { newId, RecordFolder } from '../library/record-folder';

const profileFormat = 1;

export const newProfileSchema = z.object({
  name: z.string().trim().min(1).max(100),
  /** Part of a recipe: `setup`, and how the images and the table turn. */
  settings: z.record(z.string(), z.unknown()),
});

const profileSchema = newProfileSchema.extend({ id: z.string() });

export type ScannerProfile = z.infer<typeof profileSchema>;

/** The geometries that the operator has saved by name, for scanners whose exports do not state theirs. */
export class ScannerProfiles {
  private readonly records: RecordFolder<ScannerProfile>;

  constructor(home: string) {
    this.records = new RecordFolder(path.join(home, 'profiles'), profileSchema, profileFormat);
  }

  /** By name, with a sentence on each that could not be read. */
  async list(): Promise<{ profiles: ScannerProfile[]; problems: string[] }> {
    const { records, problems } = await this.records.list();
    return { profiles: records.sort((a, b) => a.name.localeCompare(b.name)), problems };
  }

  /** It takes the place of a profile of the same name. */
  async save(given: z.infer<typeof newProfileSchema>): Promise<ScannerProfile> {
    const namesake = (await this.list()).profiles.find(({ name }) => name === given.name);
    const profile = { id: namesake?.id ?? newId(), ...given };
    await this.records.write(profile);
    return profile;
  }

  async remove(id: string): Promise<void> {
    if (await this.records.read(id)) await this.records.delete(id);
  }
}
