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
        steps: ['', levels aot, windows arm]
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
      - run: ./build.sh test ${{ matrix.steps }}

  # MPI is tested only in the job above.
  others:
    name: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-2025, macos-15, ubuntu-24.04-arm]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: tests
          create-args: --channel conda-forge fftw python numpy h5py
      - name: Find FFTW
        if: runner.os != 'Linux'
        run: echo "HPCSPLIT_FFTW=$CONDA_PREFIX/${{ runner.os == 'Windows' && 'Library/bin' || 'lib' }}" >> "$GITHUB_ENV"
      - run: ./build.sh test unit kernels native packages powershell
        env:
          HPCSPLIT_PYTHON: ${{ runner.os == 'Linux' && '/usr/bin/python3' || 'python' }}
          HPCSPLIT_NO_INSTALL: ${{ runner.os == 'macOS' && 1 || 0 }}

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
      - run: ./build.ps1 pack
      - run: ./build.ps1 wheel
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.system }}
          path: |
            artifacts/packages/*nupkg
            artifacts/**/*.whl
          if-no-files-found: error
