name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  # ./build.sh installs what each step needs.
  linux:
    name: Linux (${{ matrix.steps || 'all of CI' }})
    strategy:
      fail-fast: false
      matrix:
        steps: ['', levels aot wheel examples, windows arm]
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
      - run: ./build.sh test ${{ matrix.steps }}

  # The tests that need MPI, or a tool that the runner lacks, are skipped here.
  others:
    name: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-2025, macos-15, ubuntu-24.04-arm]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
        id: conda
        with:
          environment-name: tests
          create-args: --channel conda-forge fftw python=3.12 h5py ruff mypy xarray h5netcdf matplotlib-base
      - run: ./build.ps1 test unit kernels native packages
        shell: pwsh
        env:
          CI: 'false'
          HPCSPLIT_NO_INSTALL: 1
          HPCSPLIT_FFTW: ${{ steps.conda.outputs.environment-path }}/${{ runner.os == 'Windows' && 'Library/bin' || 'lib' }}
          HPCSPLIT_PYTHON: ${{ steps.conda.outputs.environment-path }}/${{ runner.os == 'Windows' && 'python.exe' || 'bin/python' }}

  # A wheel needs the C library of the system that built it, or a newer one, so the oldest Ubuntu builds it.
  packages:
    name: Packages (${{ matrix.system }})
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-22.04, ubuntu-22.04-arm, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'
      - run: python -m pip install setuptools wheel
      - run: ./build.ps1 pack
      - run: ./build.ps1 wheel
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.system }}
          path: artifacts/packages
          if-no-files-found: error
