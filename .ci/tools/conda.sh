#!/usr/bin/env bash
# Installs a real Gitea and a git with reftable, which Debian 12 lacks, from conda-forge into test/tools/conda.
set -euo pipefail
cd "$(dirname "$0")/../../test/tools"

[ -x conda/bin/gitea ] && exit
if ! command -v micromamba >/dev/null; then
  echo "micromamba is not installed, so the tests with a real Gitea and a newer git are skipped"
  exit
fi
echo "Installing Gitea and a newer git"
micromamba create --quiet --yes --prefix "$PWD/conda" --override-channels --channel conda-forge 'gitea>=1.25' 'git>=2.45'
