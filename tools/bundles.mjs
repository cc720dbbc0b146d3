/** What goes into dist/, by the name of its file. A program starts from compiled code, and a page runs in a browser. */
export const BUNDLES = {
  kyfan: { kind: 'program', entry: 'apps/cli/src/main.ts' },
  player: { kind: 'program', entry: 'apps/player/src/main.ts' },
  library: { kind: 'module', entry: 'packages/library/src/public.ts' },
  dashboard: { kind: 'page', entry: 'apps/dashboard/src/page/main.ts' },
};
