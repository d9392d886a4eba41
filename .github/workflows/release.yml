# Not yet run: the project has no hosted CI so far, and only actionlint has checked this file.
# It builds the files of a release as artifacts of the run, and publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  archives:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: r-lib/actions/setup-r@v2
      - run: make dist r-package
      - name: The tag is the version
        if: github.ref_type == 'tag'
        run: test -f "build/dist/pald-${GITHUB_REF_NAME#v}-linux-amd64.tar.gz"
      - run: pipx run build --sdist --outdir build
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: |
            build/dist/*
            build/*.tar.gz

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install 'cibuildwheel>=3,<4'
      # The container of a Linux build sees the runner's files, and so its Go, under /host.
      - run: CIBW_ENVIRONMENT_LINUX="PATH=/host$(go env GOROOT)/bin:\$PATH" python -m cibuildwheel --output-dir wheels
        env:
          # One wheel serves every version of Python. musl cannot load a Go library at run time.
          CIBW_BUILD: cp313-manylinux_* cp313-macosx_*
          CIBW_ARCHS: native
          CIBW_TEST_COMMAND: python -c "import fastpald; assert list(fastpald.depths([1.0])) == [0.5, 0.5]"
          MACOSX_DEPLOYMENT_TARGET: "12.0"
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: wheels/*.whl
