#!/usr/bin/env bash
# Installs test/tools/requirements.txt into the virtual environment test/tools/python, and the oldest uv that foundry takes.
set -euo pipefail
cd "$(dirname "$0")/../../test/tools"

oldest_uv=uv==0.4.16
wanted() { cat requirements.txt && echo "$oldest_uv"; }

wanted | cmp --silent - python/installed.txt && python/bin/python -c '' 2>/dev/null && exit
echo "Installing the Python tools"
python3 -m venv --clear python
python/bin/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt
python/bin/python -m pip install --quiet --disable-pip-version-check --target python/oldest "$oldest_uv"
wanted >python/installed.txt
