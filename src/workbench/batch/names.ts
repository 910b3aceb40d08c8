import path from 'node:path';

/** Such a file says nothing of its scan, but its folder does. */
const manifests = ['scan.json', 'stack.json'];
const ending = /\.[a-z][a-z0-9]{0,6}$/i;

/**
 * A name for each scan's result, from its path alone, so that it is the same on every run.
 * Where names would be equal, even in case alone, they take on the folders above until they differ.
 */
export function resultNames(scans: readonly { readonly path: string; readonly isFolder: boolean }[]): string[] {
  const trails = scans.map((scan) => {
    const parts = scan.path.split(path.sep).filter((part) => part !== '' && !part.endsWith(':'));
    const last = parts.pop() ?? 'scan';
    if (scan.isFolder) return [...parts, last];
    return manifests.includes(last) ? parts : [...parts, last.replace(ending, '')];
  });
  const depths = trails.map(() => 1);
  const deepest = Math.max(...trails.map((trail) => trail.length));
  const names = () => trails.map((trail, index) => trail.slice(-depths[index]).join('_'));
  for (let round = 1; round < deepest; round++) {
    const differ = (a: number, b: number) => trails[a].join(path.sep) !== trails[b].join(path.sep);
    for (const [index, twins] of twinsOf(names()).entries())
      if (twins.some((twin) => differ(index, twin))) depths[index]++;
  }
  return numbered(names());
}

const twinsOf = (names: readonly string[]): number[][] =>
  names.map((name) => [...names.keys()].filter((index) => names[index].toLowerCase() === name.toLowerCase()));

/** Files that differ only in their ending still share a name. */
function numbered(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name}-${number}`;
    taken.add(free.toLowerCase());
    return free;
  });
}
