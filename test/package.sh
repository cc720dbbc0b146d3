#!/usr/bin/env bash
# Installs kyfan outside the checkout in each way that the README offers, and uses it there. It needs the npm registry.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true npm_config_loglevel=error

expect() { # expect TEXT COMMAND...
  local output
  output=$("${@:2}")
  grep -qF -- "$1" <<<"$output" || { printf '"%s" did not print %s:\n%s\n' "${*:2}" "$1" "$output" >&2; exit 1; }
}

enter() {
  echo "-- $1"
  mkdir "$scratch/$1"
  cd "$scratch/$1"
}

use_command() {
  "$1" example river-basin
  expect 21.1448 "$1" solve river-basin.yaml
  expect '3 player processes' "$1" solve river-basin.yaml
}

use_library() {
  cat >typed.mts <<'TS'
import { InputError, solve, type Result } from 'kyfan';
const result: Result = await solve('river-basin.yaml', { tol: 1e-9, onProgress: ({ residual }) => void residual.toFixed() });
// @ts-expect-error The declarations know the methods.
const refusal = await solve('river-basin.yaml', { method: 'guess' }).catch((error) => error);
console.log(result.status, result.processes, refusal instanceof InputError);
TS
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 typed.mts
  expect 'solved 3 true' node typed.mjs
  expect solved node -e "require('kyfan').solve('river-basin.yaml').then(({ status }) => console.log(status))"
}

use_as_dependency() {
  echo '{}' >package.json
  npm install "$1"
  use_command node_modules/.bin/kyfan
  use_library
}

# The working tree as a repository of its own, so that changes not yet committed are tested too.
enter source
(cd "$checkout" && git ls-files --cached --others --exclude-standard | grep -vxFf <(git ls-files --deleted; echo) | tar -cf - -T -) | tar -xf -
git init -q
git add .
git -c user.name=test -c user.email=test@example.invalid commit -qm source
expect 21.1448 npm start
npm pack --pack-destination "$scratch" >/dev/null

enter tarball
use_as_dependency "$scratch"/kyfan-*.tgz

enter git
use_as_dependency "git+file://$scratch/source"

enter global
npm install --global --install-links --prefix "$PWD" "git+file://$scratch/source"
use_command bin/kyfan
echo 'The package works from a tarball and from git, locally and globally.'
