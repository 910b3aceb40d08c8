// `npm run package`: makes this platform's installers in `release`, from what is in `dist`.
// With `--for-tests` it makes only the unpacked app, from the Electron that is on this machine.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'electron-builder';

if (process.argv.includes('--for-tests')) {
  const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? 'node_modules/electron/dist';
  const electronVersion = readFileSync(path.join(electronDist, 'version'), 'utf8').trim();
  // Playwright reaches the main process through the inspector, which a release has fused off.
  const electronFuses = { enableNodeCliInspectArguments: true };
  await build({ dir: true, publish: 'never', config: { electronDist, electronVersion, electronFuses } });
} else {
  await build({ publish: 'never' });
}
