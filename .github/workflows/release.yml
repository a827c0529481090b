name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - name: Build the binary
        # With its C library inside, it also runs on a system older than the runner's.
        env:
          RUSTFLAGS: ${{ runner.os != 'macOS' && '-C target-feature=+crt-static' || '' }}
        run: cargo install --locked --path crates/rdfig --target "$TARGET" --root built
      - name: Try it, and pack it with the licences
        run: |
          test "$(built/bin/rdfig --version)" = "rdfig ${GITHUB_REF_NAME#v}"
          built/bin/rdfig figures --out built/figures
          cp python/LICENSE-* built/bin
          mkdir dist
          tar -czf "dist/rdfig-$GITHUB_REF_NAME-$TARGET.tar.gz" -C built/bin .
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: 1.95.0
          manylinux: auto
          args: --release --manifest-path python/Cargo.toml --out wheels
      - name: Try the wheel
        run: |
          python -m venv venv
          python=$(ls venv/bin/python venv/Scripts/python.exe 2>/dev/null || true)
          "$python" -m pip install --no-index wheels/*.whl
          "$python" -I -c "import rdfig; rdfig.figure('bound_gap').save('built/try.pdf')"
          cp wheels/*.whl dist
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  # The only job that may write runs none of the project's code.
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
