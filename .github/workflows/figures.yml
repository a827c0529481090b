name: Figures

on:
  pull_request:
    paths: ["config/**", "crates/**", "paper/**", "figures/**", "docs/**", "xtask/**", "Cargo.*", ".ci/**", ".github/**"]
  push:
    branches: [main]
    paths: ["config/**", "crates/**", "paper/**", "figures/**", "docs/**", "xtask/**", "Cargo.*", ".ci/**", ".github/**"]

permissions:
  contents: read

concurrency:
  group: figures-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    runs-on: ubuntu-latest
    outputs:
      stale: ${{ steps.check.outcome == 'failure' }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95.0 --profile minimal -c rustfmt -c clippy && rustup default 1.95.0
      - uses: Swatinem/rust-cache@v2
        with:
          cache-on-failure: true
      - name: Compare the committed figures with the config
        id: check
        run: cargo xtask figures --check
        continue-on-error: true
      - run: cargo xtask figures
      - uses: actions/upload-artifact@v4
        with:
          name: figures
          path: figures
      - name: Run every check, and build the paper
        run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: paper
          path: |
            paper/main.pdf
            paper/sources.tar.gz
      - name: Fail if the committed figures are stale
        if: github.event_name == 'pull_request' && steps.check.outcome == 'failure'
        run: |
          echo "::error::The figures are stale. Run 'cargo xtask figures' and commit the result."
          exit 1

  # The only job that may write runs none of the project's code.
  commit:
    needs: build
    if: github.event_name == 'push' && needs.build.outputs.stale == 'true'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: figures
          path: figures
      - run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git add figures
          git diff --cached --quiet || { git commit -m "Regenerate the figures" && git push; }
