/** A number to some significant digits, without trailing zeros, and with an exponent only where it is needed. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A degree or per cent sign follows its number without a space. */
export const withUnit = (value: string, unit = ''): string =>
  ['', '°', '%'].includes(unit) ? value + unit : `${value} ${unit}`;

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A length with its unit. Millimetres become micrometres or nanometres where those read better. */
export function formatLength(length: number, unit: string, digits = 3): string {
  const size = Math.abs(length);
  if (unit === 'mm' && size > 0 && size < 1e-3) return `${formatNumber(length * 1e6, digits)} nm`;
  if (unit === 'mm' && size > 0 && size < 1) return `${formatNumber(length * 1e3, digits)} µm`;
  return `${formatNumber(length, digits)} ${unit === 'pixel' ? 'px' : unit}`;
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed a positive number. */
export function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

/** Reads a typed number, with a decimal point or comma. */
export function parseNumber(text: string): number | undefined {
  const value = Number(text.trim().replace('−', '-').replace(',', '.'));
  return text.trim() !== '' && Number.isFinite(value) ? value : undefined;
}
