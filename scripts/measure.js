// Runs the benchmarks in test/bench or the experiments in test/papers, each in a process of its own.
// Further arguments pick those whose names start so: `npm run bench -- fdk`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'rolldown';

const [kind, ...prefixes] = process.argv.slice(2);
const folder = `test/${kind}`;
const ending = `.${kind}.js`;
const all = readdirSync(folder)
  .filter((file) => file.endsWith(ending))
  .map((file) => path.basename(file, ending));
const names = all.filter((name) => prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix)));
if (names.length === 0)
  throw new Error(`Nothing in ${folder} starts with ${prefixes.join(' or ')}. There are: ${all.join(', ')}.`);

console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
const missed = [];
for (const name of names) {
  console.log(`\n# ${name}`);
  // It may import the TypeScript source, so it is bundled first. Packages stay where they are.
  const file = `node_modules/.cache/${kind}/${name}.mjs`;
  await build({
    input: path.resolve(folder, name + ending),
    platform: 'node',
    external: /^[^./\0](?!:\\)/,
    output: { file, codeSplitting: false },
  });
  if (spawnSync(process.execPath, [file], { stdio: 'inherit' }).status !== 0) missed.push(name);
}
console.log(
  missed.length === 0 ? '\nAll ran, and met their targets.' : `\nMissed a target, or failed: ${missed.join(', ')}.`,
);
process.exitCode = missed.length === 0 ? 0 : 1;
