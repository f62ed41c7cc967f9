# A tag such as v0.2.0 publishes a release. Started by hand on a branch, this only builds.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  native:
    strategy:
      matrix:
        # The oldest Ubuntu, so that the binary runs with older C libraries.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup update --no-self-update stable && rustup default stable
      - run: .ci/release native
      - run: target/release/while-ls run examples/factorial.while n=5 | grep -x 'r = 120'
      - uses: actions/upload-artifact@v4
        with:
          name: files-${{ matrix.os }}
          path: target/release-files/*

  portable:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - run: rustup update --no-self-update stable && rustup default stable
      - run: tests/run quick
      - run: tests/npm
      - run: .ci/release npm vsix playground
      - uses: actions/upload-artifact@v4
        with:
          name: files-portable
          path: target/release-files/*
      - uses: actions/upload-pages-artifact@v4
        with:
          path: editors/web/dist

  publish:
    if: github.ref_type == 'tag'
    needs: [native, portable]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: files-*
          merge-multiple: true
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: GitHub release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum while-ls-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes while-ls-* SHA256SUMS
      # npm trusts this workflow once it is named as the package's trusted publisher.
      - run: npm publish ./while-ls-*.tgz
      - name: Visual Studio Marketplace
        env:
          VSCE_PAT: ${{ secrets.VSCE_PAT }}
        run: npx --yes @vscode/vsce@3.9.2 publish --packagePath while-ls-*.vsix

  playground:
    if: github.ref_type == 'tag'
    needs: [native, portable]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
