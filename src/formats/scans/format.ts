import { InputError } from '../../model/errors';
import type { ProjectionScan, ScanChoice, ScanSource } from '../../model/scan';
import type { Folder } from '../io/folder';

/** What the user pointed at. */
export interface Picked {
  readonly source: ScanSource;
  /** The folder itself, or the one that holds the file. */
  readonly folder: Folder;
  /** The path of the file; absent if a folder was picked. */
  readonly file?: string;
}

/** A scan as a reader gives it. `openScan` adds what all have in common. */
export type Reading = Omit<ProjectionScan, 'kind' | 'modality' | 'source' | 'format' | 'name'> &
  Partial<Pick<ProjectionScan, 'format' | 'name'>>;

/** A kind of export that is told by one of its files. */
export interface ScanFormat {
  readonly id: string;
  /** The name of the file that holds the metadata. */
  readonly fileName: RegExp;
  /** What that file must hold, where its name alone is common. */
  readonly content?: RegExp;
  /** The file holds the images too, so it is opened only if it was picked or stands alone. */
  readonly isContainer?: boolean;
  /** Whether a folder beside the metadata belongs to the export, so that picking it or one of its files opens the scan. */
  ownsFolder?(name: string, metadata: string): boolean | Promise<boolean>;
  /** `folder` is the one that holds `metadata`. */
  open(metadata: string, folder: Folder, picked: Picked): Promise<Reading>;
}

/** The export cannot be opened until the operator picks something. It carries what there is to pick from. */
export class ChoiceNeeded extends InputError {
  constructor(
    message: string,
    readonly choices: readonly ScanChoice[],
  ) {
    super(message);
  }
}

/** The value of a choice that leaves something out. */
export const none = 'none';

/** A few names for a message, and how many more there are. */
export function listed(names: readonly string[], shown = 3): string {
  const more = names.length > shown ? ` and ${names.length - shown} more` : '';
  return names.slice(0, shown).join(', ') + more;
}
