/**
 * What goes into dist/, by the name of its file. Each is built by the nx project that its entry is in.
 * A `bin` is a small script that the user starts, and a `program` a large one that starts from compiled code.
 * A `module` is loaded by Node, and a `page` runs in a browser. The files in `inject` supply globals that it lacks.
 * A `dependency` is a large package that few runs need. Its `project` requires it late, and gets this file.
 */
export const BUNDLES = {
  kyfan: { kind: 'bin', entry: 'apps/cli/src/main.ts' },
  command: { kind: 'program', entry: 'apps/cli/src/command.ts' },
  player: { kind: 'program', entry: 'apps/player/src/main.ts' },
  'study-worker': { kind: 'program', entry: 'apps/cli/src/study-worker.ts' },
  library: { kind: 'module', entry: 'packages/library/src/public.ts' },
  dashboard: { kind: 'page', entry: 'apps/dashboard/src/page/main.ts' },
  'room-host': { kind: 'page', entry: 'apps/room/src/page/host.ts' },
  'room-phone': { kind: 'page', entry: 'apps/room/src/page/phone.ts' },
  'room-worker': { kind: 'page', entry: 'apps/room/src/phone/worker.ts', inject: ['apps/room/src/phone/buffer.ts'] },
  xlsx: dependency('@e965/xlsx', 'packages/formats', 'dist/xlsx.mini.min.js'),
  'adm-zip': dependency('adm-zip', 'packages/formats', 'adm-zip.js'),
  'iconv-lite': dependency('iconv-lite', 'packages/formats', 'lib/index.js'),
};

function dependency(name, project, file) {
  return { kind: 'dependency', name, project, entry: `node_modules/${name}/${file}` };
}
