import { openScan } from '../../formats/open-scan';
import { openVolume } from '../../formats/open-volume';
import { ChoiceNeeded } from '../../formats/scans/format';
import { unknownQuantity } from '../../formats/volumes/stored-volume';
import type { Settings } from '../../model/recipe';
import type { ProjectionScan, Scan, ScanChoice, ScanSource } from '../../model/scan';

/** What the import dialog shows of an export. */
export interface Findings {
  readonly name: string;
  readonly format: string;
  readonly views: number;
  /** The views that the series had before any went missing. */
  readonly places: number;
  readonly rows: number;
  readonly columns: number;
  readonly flats: number;
  readonly darks: number;
  readonly angles?: readonly number[];
  readonly setup: Settings;
  readonly defaults: Settings;
  readonly warnings: readonly string[];
  readonly choices: readonly ScanChoice[];
  /** Images alone do not say whether they are views or slices. */
  readonly mayBeVolume: boolean;
}

export type Survey =
  | { readonly kind: 'found'; readonly findings: Findings }
  | { readonly kind: 'choice'; readonly message: string; readonly choices: readonly ScanChoice[] }
  /** There is nothing to ask: it is a volume, or a scan folder, which is taken at its word. */
  | { readonly kind: 'plain'; readonly dataset: 'scan' | 'volume' };

/** Volume formats that hold projections just as often. */
const bareVolumes = /tiff|npy|hdf5/;
/** Scan formats whose file would also open as a volume, and that count as a scan once they give angles. */
const containerScans = ['mrc', 'dxchange', 'nexus', 'hdf5', 'rtk'];

/** Finds what a path holds. `onScan` gets the scan, so that its pictures need not open it again. */
export async function survey(source: ScanSource, onScan: (scan: Scan) => void): Promise<Survey> {
  const volume = source.choices ? undefined : await openVolume(source.path).catch(() => undefined);
  const isBare = volume && bareVolumes.test(volume.format) && volume.header.quantity === unknownQuantity;
  let scan: Scan;
  try {
    scan = await openScan(source);
  } catch (error) {
    if (error instanceof ChoiceNeeded && (!volume || isBare))
      return { kind: 'choice', message: error.message, choices: error.choices };
    // The projections of a scan with damaged metadata would open as slices, and hide the damage.
    if (volume && !(isBare && volume.format === 'tiff-stack')) return { kind: 'plain', dataset: 'volume' };
    throw error;
  }

  const isSurelyScan = scan.kind === 'projections' && scan.angles !== undefined && containerScans.includes(scan.format);
  if (volume && !isBare && !isSurelyScan) return { kind: 'plain', dataset: 'volume' };
  if (scan.kind === 'arrays' || scan.format === 'scan-folder') return { kind: 'plain', dataset: 'scan' };
  onScan(scan);
  return { kind: 'found', findings: { ...findingsOf(scan), mayBeVolume: volume !== undefined && !scan.angles } };
}

function findingsOf(scan: ProjectionScan): Omit<Findings, 'mayBeVolume'> {
  const { name, format, projections, flats, flatsAfter, darks, angles, setup, defaults, warnings, choices = [] } = scan;
  const { count: views, rows, columns } = projections;
  const counts = {
    views,
    places: (scan.places?.at(-1) ?? views - 1) + 1,
    flats: (flats?.count ?? 0) + (flatsAfter?.count ?? 0),
    darks: darks?.count ?? 0,
  };
  return { name, format, ...counts, rows, columns, angles, setup, defaults, warnings, choices };
}
