#!/usr/bin/env bash
# Installs the last commit with `cargo install --git` into a temporary folder, and uses both programs.
set -euo pipefail
cd "$(dirname "$0")/../.."

# In a shared target folder, Cargo would take the working tree's builds for the commit's, and back.
forget_own_builds() {
  ${CARGO:-cargo} clean --quiet --release --package=entente-{core,gateway,log,cli,desktop}
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"; forget_own_builds' EXIT
forget_own_builds
git init --quiet --bare --initial-branch main "$scratch/entente.git"
git push --quiet "$scratch/entente.git" HEAD:refs/heads/main

# Sharing the target folder saves building the dependencies again after `make package`.
${CARGO:-cargo} install --locked --git "file://$scratch/entente.git" entente-cli entente-desktop \
  --root "$scratch" --target-dir "${CARGO_TARGET_DIR:-target}"

# Cargo's copy of the sources goes, so that the programs cannot lean on it.
for checkout in "${CARGO_HOME:-$HOME/.cargo}"/git/checkouts/entente-*; do
  database=${checkout/\/git\/checkouts\//\/git\/db\/}
  if grep -qsF "$scratch/" "$database/FETCH_HEAD"; then rm -rf "$checkout" "$database"; fi
done

INSTALLED=$scratch/bin scripts/on-virtual-screen.sh npx vitest run --project install
