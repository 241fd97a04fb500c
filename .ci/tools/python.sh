#!/usr/bin/env bash
# Installs test/tools/requirements.txt into the virtual environment test/tools/python.
set -euo pipefail
cd "$(dirname "$0")/../../test/tools"

cmp --silent requirements.txt python/installed.txt && python/bin/python -c '' 2>/dev/null && exit
echo "Installing the Python tools"
python3 -m venv --clear python
python/bin/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt
cp requirements.txt python/installed.txt
