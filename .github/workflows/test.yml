name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-24.04
    # Some tests rest on Debian 12's avr-gcc 5.4. `--init` reaps the processes that tests end.
    container: { image: 'node:20-bookworm', options: --init }
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: npm test
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: screenshots
          path: .vscode-test/screenshots
          include-hidden-files: true
          if-no-files-found: ignore

  # The tools that the other tests compare against are packaged for Debian. Here the extension runs in the desktop
  # editor, and must find the compiler where Arduino keeps it.
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - uses: arduino/setup-arduino-cli@v2
        with:
          repo-token: ${{ github.token }}
      - run: arduino-cli core update-index
      - run: arduino-cli core install arduino:avr
      - run: npm start
      - run: npm run lint
      - run: npm run types
      - run: npm run test:api
