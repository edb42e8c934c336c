name: Build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    name: Tests, with the specs in the Electron window
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      image: node:22-bookworm
      # The test cluster makes network and mount namespaces.
      options: --privileged --init
    env:
      CI: true
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update -qq && apt-get install -y -qq xvfb xauth
      - run: npm ci --ignore-scripts
      - run: npm run lint && npm run typecheck
      - run: npx --no install-electron
      - run: xvfb-run --auto-servernum npm test

  installers:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm run installers
      - uses: actions/upload-artifact@v4
        with:
          name: farglass-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.dmg
            release/*.exe
