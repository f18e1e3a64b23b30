// Which way imports may point. `npm run lint` holds it, for types as for values.

/** Each folder imports only from those after it. */
const CORE = [
  'worker',
  'saving',
  'behaviour',
  'api',
  'simulation',
  'orders',
  'avoidance',
  'perception',
  'locomotion',
  'navigation',
  'world',
  'support',
];
const BABYLON = ['rendering', 'animation', 'characters'];

const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const layers = (root, folders) =>
  folders.map((folder, i) =>
    rule(
      `${folder}-imports-only-from-below`,
      { path: `^${root}/${folder}/` },
      { path: `^${root}/`, pathNot: `^${root}/(${folders.slice(i).join('|')})/` },
    ),
  );
const only = (part, allowed) =>
  rule(
    `${part}-imports-one-way`,
    { path: `^plugin/${part}/` },
    { path: '^plugin/', pathNot: `^plugin/(${[part, ...allowed].join('|')})/` },
  );

module.exports = {
  forbidden: [
    rule('no-circles', {}, { circular: true }),
    rule(
      'every-core-folder-is-a-layer',
      { path: '^plugin/core/[^/]+/', pathNot: `^plugin/core/(${CORE.join('|')})/` },
      {},
    ),
    ...layers('plugin/core', CORE),
    ...layers('plugin/babylon', BABYLON),
    only('core', []),
    only('analysis', ['core']),
    only('babylon', ['core']),
    only('editor', ['babylon', 'core']),
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^plugin/' },
};
