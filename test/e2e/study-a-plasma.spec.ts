import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from '../support/app/fixture';
import { runAndRead, settled } from '../support/app/reconstructing';

test('a click switches a channel off, and the run plays as a film', { tag: '@instruments' }, async ({ app }) => {
  const { page } = app;
  const shot = path.join(app.folder, 'shot');
  execFileSync(process.execPath, ['dist/cli.cjs', 'simulate', 'plasma-camera', '--out', shot]);
  await app.open(path.join(shot, 'scan.json'));
  await settled(app);

  const switchedOff = page.getByRole('textbox', { name: 'Switched off' });
  await expect(switchedOff).not.toHaveValue(/\d/);
  await page.getByRole('button', { name: 'Enlarge Coverage' }).click();
  await page.getByRole('application', { name: 'Coverage' }).click();
  await expect(switchedOff).toHaveValue(/\d/);
  await settled(app);
  await app.screenshot('plasma-channel-off');

  await runAndRead(app);
  const inspect = page.getByRole('tabpanel', { name: 'Inspect' });
  const frame = inspect.getByLabel('Frame number');
  const first = await frame.inputValue();
  await inspect.getByRole('button', { name: 'Play', exact: true }).click();
  await expect(frame).not.toHaveValue(first);
  await app.screenshot('plasma-film');
});
