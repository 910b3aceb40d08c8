import { InputError } from './errors';

const prefixes = ['', 'K', 'M', 'G', 'T'];

/** Reads a size such as `64M` or `1.5G`, in powers of 1024. */
export function parseBytes(text: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*([KMGT])i?B?$/i.exec(text.trim());
  if (!match) throw new InputError(`"${text}" is not a size. Write it as 500M or 2G.`);
  return Math.floor(Number(match[1]) * 1024 ** prefixes.indexOf(match[2].toUpperCase()));
}

/** A size for people, such as `1.5 GB`, in powers of 1024. */
export function formatBytes(bytes: number): string {
  const power = Math.min(prefixes.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(amount < 10 && power > 0 ? 1 : 0)} ${prefixes[power]}B`;
}
