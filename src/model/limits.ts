/** The most that a file or a setting may claim. All lie well above real use, and are checked before anything is allocated. */
export const limits = {
  pixelsPerSide: 32_768,
  /** The length of a result with one axis. */
  profileSamples: 2 ** 24,
  views: 200_000,
  metadataBytes: 64 * 2 ** 20,
  /** Electron 25 cannot allocate a larger buffer. */
  arrayBytes: 2 ** 31 - 2 ** 21,
} as const;
