name: Publish

# docs/contributing.md says what the owner must fill in first.
on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  publish:
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - name: Check that package.json names a publisher, a repository and the tag's version
        run: jq --exit-status '.publisher != "unpublished" and has("repository") and "v" + .version == env.GITHUB_REF_NAME' package.json
      - run: sudo apt-get update && sudo apt-get install --yes gcc-avr avr-libc binutils-avr
      - run: npm ci --ignore-scripts
      - run: npm run package -- scanline.vsix
      - name: Publish to the Visual Studio Marketplace
        run: npx vsce publish --skip-duplicate --packagePath scanline.vsix
        env:
          VSCE_PAT: ${{ secrets.VSCE_PAT }}
      - name: Publish to Open VSX
        run: npx --yes ovsx@0.10 publish --skip-duplicate scanline.vsix
        env:
          OVSX_PAT: ${{ secrets.OVSX_PAT }}
