name: Figures

# There is no path filter: every push to main must start a run, because it cancels the one before.
on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: figures-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    runs-on: ubuntu-24.04
    outputs:
      stale: ${{ steps.check.outcome == 'failure' }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95.0 --profile minimal -c rustfmt -c clippy && rustup default 1.95.0
      - uses: Swatinem/rust-cache@v2
        with:
          cache-on-failure: true
      - name: Compare the committed figures with the config
        id: check
        run: cargo xtask figures --check --out figures
        continue-on-error: true
      - run: cargo xtask figures --prune --out figures
      - uses: actions/upload-artifact@v7
        with:
          name: figures
          path: figures
          include-hidden-files: true
      - run: .ci/run rust
      - name: Fail if the committed figures are stale
        if: github.event_name == 'pull_request' && steps.check.outcome == 'failure'
        run: |
          echo "::error::The figures are stale. Run 'cargo xtask figures --prune' and commit the result."
          exit 1

  # The figures are committed whatever becomes of these: the note, for one, needs all its figures.
  stages:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        stage: [edited_config, paper, publishers, new_paper, editor, explorer, wheel]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95.0 --profile minimal -c rustfmt -c clippy && rustup default 1.95.0
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.stage }}
      - run: .ci/run ${{ matrix.stage }}
      - if: matrix.stage == 'paper'
        uses: actions/upload-artifact@v7
        with:
          name: paper
          path: |
            paper/main.pdf
            paper/sources.tar.gz

  # The only job that may write builds nothing, so it runs no code of any dependency.
  commit:
    needs: build
    if: github.event_name == 'push' && needs.build.outputs.stale == 'true'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - name: Make way, so that pruned files stay gone
        run: rm -rf figures
      - uses: actions/download-artifact@v8
        with:
          name: figures
          path: figures
      - run: crates/rdfig/templates/commit-figures
