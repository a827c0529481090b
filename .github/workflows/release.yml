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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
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
      - name: Build the binary for Linux
        # It links to the system's C library, and zig's linker asks only for that of 2012.
        if: runner.os == 'Linux'
        run: |
          python -m venv zig
          export PATH="$PWD/zig/bin:$PATH"
          pip install cargo-zigbuild
          cargo zigbuild --locked --release --package rdfig --target "$TARGET.2.17"
          install -D "target/$TARGET/release/rdfig" built/bin/rdfig
      - name: Build the binary for macOS or Windows
        if: runner.os != 'Linux'
        env:
          RUSTFLAGS: ${{ runner.os == 'Windows' && '-C target-feature=+crt-static' || '' }}
        run: cargo install --locked --path crates/rdfig --target "$TARGET" --root built
      - name: Try it, and pack it with the licences
        run: |
          test "$(built/bin/rdfig --version)" = "rdfig ${GITHUB_REF_NAME#v}"
          built/bin/rdfig figures --out built/figures
          cp python/LICENSE-* built/bin
          cp "$(rustc --print sysroot)/share/doc/rust/COPYRIGHT-library.html" built/bin/LICENSE-RUST.html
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
          "$python" -m pip install wheels/*.whl
          "$python" -I -c "import rdfig; rdfig.figure('bound_gap').save('built/try.pdf')"
          cp wheels/*.whl dist
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  # The only job that may write runs none of the project's code.
  publish:
    needs: build
    runs-on: ubuntu-24.04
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
