# Runs every check, as `bash .ci/run` does on a developer's machine.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-24.04
    # The checks install Chromium from Debian's packages. The compiler is the workspace's `rust-version`.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          # One check installs the command from this clone's URL, which cargo cannot do from a shallow clone.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - name: Install Python
        run: apt-get update -qq && apt-get install -qq --yes python3-dev python3-venv
      - name: Run the checks
        run: |
          git config --global --add safe.directory '*'
          bash .ci/run
