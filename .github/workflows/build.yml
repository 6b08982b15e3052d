name: Build

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"
  CARGO_INCREMENTAL: "0"

defaults:
  run:
    shell: bash

jobs:
  package:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: Linux
            runner: ubuntu-latest
            # The bundles need a C library at least as new as the one here, which is glibc 2.28.
            container: almalinux:8
          - name: Windows
            runner: windows-latest
          - name: macOS
            runner: macos-latest
            options: --universal
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    steps:
      - name: Install a linker and rustup
        if: matrix.container
        run: |
          dnf install --assumeyes gcc git gzip tar
          curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: runner.os == 'macOS'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin

      - run: cargo xtask package ${{ matrix.options }}
      - uses: actions/upload-artifact@v5
        with:
          name: archive-${{ matrix.name }}
          path: target/package/*
          if-no-files-found: error
      - run: cargo xtask check-bundles target/bundled
      - run: cargo xtask test

      - name: Check the signatures and the property lists
        if: runner.os == 'macOS'
        run: |
          codesign --verify --strict target/bundled/{Pinna.clap,Pinna.vst3,pinna}
          plutil -lint target/bundled/Pinna.{clap,vst3}/Contents/Info.plist
      - name: Check that nothing needs the Visual C++ runtime
        if: runner.os == 'Windows'
        run: |
          if grep --recursive --ignore-case --files-with-matches 'vcruntime140\.dll' target/bundled; then exit 1; fi

      # The editor cannot open on macOS's runners, which have no accelerated OpenGL.
      # Windows's has only OpenGL 1.1, and a screen too small for the editor.
      - if: runner.os == 'Windows'
        id: msys2
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: mingw-w64-ucrt-x86_64-mesa
      - if: runner.os == 'Windows'
        shell: powershell
        run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
      - name: Work both editors
        if: runner.os == 'Windows'
        env:
          MSYS2: ${{ steps.msys2.outputs.msys2-location }}
          GALLIUM_DRIVER: llvmpipe
        run: |
          # Windows looks for OpenGL beside the program first.
          mkdir target/with-mesa
          cp target/debug/xtask.exe "$(cygpath "$MSYS2")"/ucrt64/bin/*.dll target/with-mesa
          for bundle in target/bundled/Pinna.{clap,vst3}; do
            target/with-mesa/xtask on-screen "$bundle" --only drag setting keys survives
          done
          target/with-mesa/xtask on-screen target/bundled/Pinna.vst3 --picture --scale 1 --output target/editor.png
      - if: runner.os == 'Windows'
        uses: actions/upload-artifact@v5
        with:
          name: editor-on-Windows
          path: target/editor.png

  # The linters, the real hosts, and the editor under X11.
  check:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory '*'
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --no-self-update --component clippy,rustfmt
      - run: bash .ci/run

  actionlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: docker://rhysd/actionlint:1.7.12

  release:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: [package, check, actionlint]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: archive-*
          merge-multiple: true
      - name: Publish the three archives and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.ref_name }}
        run: |
          shopt -s nullglob
          archives=(pinna-"${TAG#v}"-*)
          if [[ ${#archives[@]} != 3 ]]; then
            echo "::error::The tag $TAG is not the version in Cargo.toml."
            exit 1
          fi
          sha256sum -- "${archives[@]}" > SHA256SUMS
          gh release create "$TAG" --verify-tag --title "Pinna ${TAG#v}" --generate-notes "${archives[@]}" SHA256SUMS
