/** The folders of `src`, from the top down. Each may import only from itself and from those after it. */
const layers = ['cli', 'api', 'workbench', 'formats', 'instruments', 'xray', 'analysis', 'compute', 'model', 'math'];

const pointDown = layers.slice(1).map((layer, index) => ({
  name: `${layer}-imports-point-down`,
  severity: 'error',
  from: { path: `^src/${layer}/` },
  to: { path: `^src/(${layers.slice(0, index + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    ...pointDown,
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'imports-resolve', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'core-knows-no-window',
      severity: 'error',
      from: { path: '^src/' },
      to: { path: '^(main|preload|renderer)/|^node_modules/(electron|react|three)/' },
    },
    {
      name: 'renderer-takes-types-and-pure-code',
      severity: 'error',
      from: { path: '^renderer/' },
      to: { path: '^(main|preload|src/(cli|workbench|formats|compute))/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'pure-code-needs-no-node',
      severity: 'error',
      from: { path: '^(renderer|src/(model|math))/' },
      to: { dependencyTypes: ['core'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
      mainFields: ['module', 'main', 'types'],
    },
  },
};
