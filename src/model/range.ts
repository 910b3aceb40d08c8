/** Indices from `first` up to, but without, `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

export const lengthOf = (range: Range): number => range.end - range.first;

export const wholeRange = (length: number): Range => ({ first: 0, end: length });

export const indicesOf = (range: Range): number[] => Array.from({ length: lengthOf(range) }, (_, i) => range.first + i);

/** The indices that both ranges hold. Its length is zero or negative if there are none. */
export function overlapOf(a: Range, b: Range): Range {
  return { first: Math.max(a.first, b.first), end: Math.min(a.end, b.end) };
}

/** Cuts a range into pieces of the given length. The last may be shorter. */
export function splitRange(range: Range, pieceLength: number): Range[] {
  const pieces: Range[] = [];
  for (let first = range.first; first < range.end; first += pieceLength) {
    pieces.push({ first, end: Math.min(first + pieceLength, range.end) });
  }
  return pieces;
}
