#!/usr/bin/env bash
# Solves a game with one build on other releases of Node, and runs the tests on the newest. It needs the npm registry.
# With --quick it leaves out the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
versions=(20.11.0 20.19.0 22 24)
node tools/build.mjs

for version in "${versions[@]}"; do
  folder=$PWD/tmp/node-$version
  bin=$folder/node_modules/node/bin
  [ -x "$bin/node" ] || npm install --prefix "$folder" --no-save --no-audit --no-fund --loglevel error "node@$version"
  echo "-- Node $("$bin/node" --version)"
  output=$("$bin/node" dist/kyfan.js solve examples/river-basin.yaml)
  grep -F 21.1448 <<<"$output"
  "$bin/node" -e "require('kyfan').solve('examples/river-basin.yaml').then(({ status }) => assert.equal(status, 'solved'))"
done

# These packages use none of Node's modules, and their tests take the longest.
mathematics='/(packages/(agent|convexity|formula|methods|numerics)|test/methods)/'
[ "${1:-}" = --quick ] || "$bin/node" node_modules/jest/bin/jest.js --testPathIgnorePatterns /test/system/ "$mathematics"
