// Reconstructs a scan, and saves its middle slice as a TIFF: node middle-slice.js SCAN
import { openScan, reconstruct, writeVolume } from 'tomodesk';

const scan = await openScan(process.argv[2]);
const volume = await reconstruct(scan, 'result.zarr', { settings: { filter: 'hann' } });
for (const warning of volume.warnings) console.warn(warning);

const [columns, rows, slices] = volume.grid.size;
const values = await volume.read({ start: [0, 0, Math.floor(slices / 2)], size: [columns, rows, 1] });
await writeVolume('middle.tif', { ...volume, grid: { ...volume.grid, size: [columns, rows, 1] }, values });
