#!/usr/bin/env bash
# Builds the package into an environment under target/, and runs its tests. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")"
environment=${CARGO_TARGET_DIR:-$PWD/../../target}/python
python3 -m venv "$environment"
"$environment/bin/pip" install --quiet '.[test]'
"$environment/bin/pytest" "$@"
