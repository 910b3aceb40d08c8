const plain = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const groupedByCommas = /^[+-]?\d{1,3}(,\d{3})+\.\d+$/;
const groupedByPoints = /^[+-]?\d{1,3}(\.\d{3})+,\d+$/;
const longestNumber = 64;

/** The finite number that a text holds, with a decimal point or a decimal comma. */
export function parseDecimal(text: string): number | undefined {
  let digits = text.trim().replace('−', '-');
  if (digits.length > longestNumber) return undefined;
  if (groupedByCommas.test(digits)) digits = digits.replaceAll(',', '');
  if (groupedByPoints.test(digits)) digits = digits.replaceAll('.', '');
  const value = plain.test(digits) ? Number(digits.replace(',', '.')) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Text from a file, short and printable enough to stand in a message. */
export function quoted(text: string): string {
  const printable = text.slice(0, 40).replace(/\p{Cc}/gu, ' ');
  return `"${printable}${text.length > 40 ? '…' : ''}"`;
}
