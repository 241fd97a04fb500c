# This workflow has not run yet: see docs/contributing.md.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # .ci/run installs its tools from Debian 12's packages, as root.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run

  macos:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm test

  # The integration tests need sh and Unix signals, so Windows gets the unit tests and a real release.
  windows:
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - run: npm run test:unit
      - name: Release a project to a local remote
        shell: bash
        working-directory: ${{ runner.temp }}
        run: |
          git config --global user.name Test && git config --global user.email test@example.invalid
          git init --bare -b main remote.git && git init -b main project && cd project
          echo '{ "name": "app", "version": "1.0.0", "private": true }' > package.json
          echo '{ "releaseCommands": ["git", "npm"] }' > .foundryrc
          git add . && git commit -m Start && git remote add origin ../remote.git && git push -u origin main
          env -u CI -u GITHUB_ACTIONS node "$GITHUB_WORKSPACE/bin/foundry.cjs" release 1.1.0
          git --git-dir ../remote.git show v1.1.0:package.json | grep '"1.1.0"'
