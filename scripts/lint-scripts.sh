#!/usr/bin/env bash
# Checks every Python and shell file but those that are older than the checks, which ruff.toml and
# this file name.
set -euo pipefail
cd "$(dirname "$0")/.."

# Add none: every new file is checked.
older_shell_files=(
  .ci/run
  fuzz/run.sh
  packaging/build-deb.sh
  scripts/draw-icons.sh
  scripts/on-virtual-screen.sh
  scripts/setup.sh
  tests/install/cargo.sh
  tests/install/deb.sh
)
python=target/tools/venv/bin/python

$python -m ruff check
$python -m ruff format --check
# Tests need no types. Each file goes by itself, since scripts in two folders may share a name.
$python -m ruff check --show-files | while read -r file; do
  file=${file#"$(pwd -P)"/}
  [[ /$file == */tests/* ]] ||
    $python -m mypy --strict --allow-untyped-calls --follow-imports silent --cache-dir target/mypy "$file"
done

# A shell file is known by its name or its first line.
find . \( -name .git -o -name node_modules -o -name target \) -prune -o -type f -print |
  cut -c 3- | grep -vxFf <(printf '%s\n' "${older_shell_files[@]}") | while read -r file; do
  LC_ALL=C read -r -n 80 first_line <"$file" || true
  if [[ $file =~ \.(ba)?sh$ || $first_line =~ ^#!.*[/\ ](ba|da)?sh( |$) ]]; then
    shellcheck "$file"
  fi
done
