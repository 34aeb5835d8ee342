#!/usr/bin/env bash
# Installs the package that `make package` built, uses both programs, and removes it again.
set -euo pipefail
cd "$(dirname "$0")/../.."

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
apt_get() { as_root env DEBIAN_FRONTEND=noninteractive apt-get -y -qq --no-install-recommends "$@"; }

if dpkg-query -s entente >/dev/null 2>&1; then
  echo "Entente is installed, and this check would remove it. Remove it yourself first." >&2
  exit 2
fi
trap 'apt_get purge entente' EXIT
# Slim systems leave man pages and docs out.
apt_get -o 'Dpkg::Options::=--path-include=/usr/share/*' install ./target/package/entente_*.deb

INSTALLED=/usr/bin PACKAGED=1 scripts/on-virtual-screen.sh npx vitest run --project install
