import path from 'node:path';
import { foldName, stemOf } from '../io/folder';
import type { Series } from './series';

export type Role = 'flats' | 'darks';

const roleWords: Readonly<Record<Role, RegExp>> = {
  darks: /^(darks?(fields?|current|frames?|images?)?|dc|df|di|dk|offsets?|blacks?|dunkel(bild)?)$/,
  flats:
    /^((flat|white|bright)s?(fields?|frames?|images?)?|ob|ff|io|open(beams?)?|gains?|refs?|air|blanks?|hell(bild)?)$/,
};
const strayWords = /^(copy|kopie|copie|preview|thumb(nail)?|old|bad)$/;
const fillers = /^(fields?|beams?|current|frames?|images?|before|after|pre|post|start|end|tiff?|raw)$/;

/** The words of a name, also those that only a capital parts. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/(?<![a-z\d])i0(?!\d)/i, 'io');
  return foldName(spaced).match(/\p{L}+/gu) ?? [];
}

/** The role that a name tells. Words that it shares with `sample` tell nothing: `white_oak_dark` is a dark. */
export function roleIn(name: string, sample = ''): Role | undefined {
  const shared = wordsOf(sample);
  const words = wordsOf(name).filter((word) => !shared.includes(word));
  if (words.some((word) => strayWords.test(word))) return undefined;
  return (['darks', 'flats'] as const).find((role) => words.some((word) => roleWords[role].test(word)));
}

/** The role of a folder whose name says nothing else, so that another scan called `dark chocolate` is not taken. */
export function folderRole(name: string, sample = ''): Role | undefined {
  const shared = wordsOf(sample);
  const isPlain = wordsOf(name).every((word) => shared.includes(word) || fillers.test(word) || roleIn(word));
  return isPlain ? roleIn(name, sample) : undefined;
}

/** Whether a name is that of a copy or a preview. */
export const isStray = (name: string): boolean =>
  /\(\d+\)$/.test(name) || wordsOf(name).some((word) => strayWords.test(word));

export const folderOf = (series: Series): string => path.dirname(series.files[0].path);

/** The role of a series by its own name, or else by its folder's. */
export function roleOf(series: Series, projections?: Series): Role | undefined {
  const sample = projections ? stemOf(projections.pattern) : '';
  const sharesFolder = projections !== undefined && folderOf(projections) === folderOf(series);
  return (
    roleIn(stemOf(series.pattern), sample) ??
    (sharesFolder ? undefined : folderRole(path.basename(folderOf(series)), sample))
  );
}

export const isTakenAfter = (series: Series): boolean =>
  wordsOf(`${path.basename(folderOf(series))} ${stemOf(series.pattern)}`).some((word) =>
    /^(after|post|end)$/.test(word),
  );

/** The flats or darks of a scan. Where a folder holds those of several, the ones whose names are most like its own. */
export function seriesInRole(role: Role, all: readonly Series[], projections: Series): Series[] {
  const tokens = (series: Series) => foldName(stemOf(series.pattern)).match(/\p{L}+|\d+/gu) ?? [];
  const own: readonly string[] = tokens(projections);
  const likeness = (series: Series) => tokens(series).filter((token) => own.includes(token)).length;
  const candidates = all.filter((series) => roleOf(series, projections) === role);
  const best = Math.max(...candidates.map(likeness));
  const alike = candidates.filter((series) => likeness(series) === best);
  // `s1_flat` and `s2_flat` look like one series, but belong to the scans `s1_#` and `s2_#`.
  const [prefix] = projections.pattern.split('#');
  const named = alike
    .map((series) => ({ ...series, files: series.files.filter((file) => path.basename(file.path).startsWith(prefix)) }))
    .filter(({ files }) => files.length > 0);
  return /\d/.test(prefix) && named.length > 0 ? named : alike;
}
