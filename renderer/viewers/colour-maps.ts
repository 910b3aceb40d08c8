import type { ColourMap } from '../../src/model/drawing';

export type Colour = readonly [red: number, green: number, blue: number];

export function parseColour(hex: string): Colour {
  const byteAt = (index: number) => Number.parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16);
  return [byteAt(0), byteAt(1), byteAt(2)];
}

export function mixColours(from: string, to: string, share: number): Colour {
  const [a, b] = [parseColour(from), parseColour(to)];
  const mixed = (channel: number) => a[channel] + (b[channel] - a[channel]) * share;
  return [mixed(0), mixed(1), mixed(2)];
}

/** Evenly spaced colours. Viridis and Inferno follow the CC0 maps of van der Walt and Smith. */
export const colourMaps: Record<ColourMap, readonly string[]> = {
  Grey: ['#000000', '#ffffff'],
  Inverted: ['#ffffff', '#000000'],
  Bone: ['#000000', '#38384e', '#707b90', '#a9c8c8', '#ffffff'],
  Viridis: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  Inferno: ['#000004', '#210c4a', '#57106e', '#8a226a', '#bc3754', '#e45a31', '#f98e09', '#f9cb35', '#fcffa4'],
  'Blue to red': ['#9fd8ff', '#2f7fd0', '#101114', '#cf4a34', '#ffd0a0'],
};

export type { ColourMap };

const palettes = new Map<ColourMap, Uint8Array>();

/** 256 colours as red, green and blue bytes. */
export function paletteOf(name: ColourMap): Uint8Array {
  const stops = colourMaps[name];
  const palette =
    palettes.get(name) ??
    Uint8Array.from({ length: 3 * 256 }, (_, i) => {
      const place = (Math.floor(i / 3) / 255) * (stops.length - 1);
      const stop = Math.min(stops.length - 2, Math.floor(place));
      return Math.round(mixColours(stops[stop], stops[stop + 1], place - stop)[i % 3]);
    });
  palettes.set(name, palette);
  return palette;
}
