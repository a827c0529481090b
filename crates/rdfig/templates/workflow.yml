# Checks the figures on a pull request, commits new ones on main, and uploads the paper's PDF.
name: Paper

on:
  pull_request:
  push:
    branches: [main]

env:
  # The URL of rdfig's git repository, and the full hash of the commit to install from it.
  RDFIG_GIT: '@GIT@'
  RDFIG_REV: '@REV@'

permissions:
  contents: read

concurrency:
  group: paper-${{ github.ref }}
  cancel-in-progress: true

jobs:
  figures:
    runs-on: ubuntu-24.04
    outputs:
      stale: ${{ steps.check.outcome == 'failure' }}
    steps:
      - name: See that rdfig is named
        run: |
          if [ -z "$RDFIG_GIT" ] || [ -z "$RDFIG_REV" ]; then
            echo "::error::Fill in RDFIG_GIT and RDFIG_REV at the top of .github/workflows/paper.yml."
            exit 1
          fi
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/cache@v5
        id: cache
        with:
          path: ~/rdfig
          key: rdfig-ubuntu-24.04-${{ env.RDFIG_REV }}
      - name: Install rdfig
        if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --git "$RDFIG_GIT" --rev "$RDFIG_REV" --root ~/rdfig rdfig
      - name: Compare the committed figures with the config
        id: check
        run: ~/rdfig/bin/rdfig figures --check --out figures
        continue-on-error: true
      - name: Build the figures
        run: ~/rdfig/bin/rdfig figures --prune --out figures
      - uses: actions/upload-artifact@v7
        with:
          name: figures
          path: figures
          include-hidden-files: true

  paper:
    needs: figures
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Make way for the new figures
        run: rm -rf figures
      - uses: actions/download-artifact@v8
        with:
          name: figures
          path: figures
      - name: Install TeX
        run: |
          command -v latexmk && exit 0
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends latexmk lmodern texlive-latex-extra \
            texlive-fonts-recommended texlive-plain-generic texlive-publishers texlive-science@MORE_TEX@
      - name: Typeset the paper
        run: latexmk -pdf -interaction=nonstopmode -halt-on-error main.tex
      - uses: actions/upload-artifact@v7
        with:
          name: paper
          path: main.pdf

  current:
    needs: figures
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-24.04
    steps:
      - name: Fail if the committed figures are stale
        if: needs.figures.outputs.stale == 'true'
        run: |
          echo "::error::The figures are stale. Run 'rdfig figures --prune' and commit the result."
          exit 1

  # The only job that may write builds nothing. If main is protected, delete this job: `current`
  # already makes each pull request bring its figures.
  commit:
    needs: figures
    if: github.event_name == 'push' && needs.figures.outputs.stale == 'true'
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
      - name: Commit the figures
        run: |
          @COMMIT@
