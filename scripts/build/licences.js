import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** A bundler plugin that writes the licences of the packages in a bundle beside it. */
export const licences = (also = []) => ({
  name: 'licences',
  generateBundle(_options, bundle) {
    const files = Object.values(bundle).flatMap((part) => part.moduleIds ?? []);
    const folders = files.map((file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0]);
    const all = [...folders.filter(Boolean), ...also.map((name) => path.resolve('node_modules', name))];
    const source = [...new Set(all.map(noticeOf))].sort().join(`\n\n${'-'.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: 'third-party-licences.txt', source });
  },
});

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(path.join(folder, entry.name), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
