#!/usr/bin/env bash
# Builds, runs, tests and packs HpcSplit; see ./build.sh help. The work is done by build/, which build.ps1 shares.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
driver=$root/artifacts/build
export DOTNET_NOLOGO=1

if ! dotnet --list-sdks 2>/dev/null | grep -E '^[1-9][0-9]\.' >/dev/null; then
  echo "HpcSplit needs the .NET 10 SDK: https://dotnet.microsoft.com/download/dotnet/10.0" >&2
  exit 1
fi

stale() {
  [[ ! -f $driver/stamp || -n $(find "$root/build" "$root/Directory.Build.props" -maxdepth 1 -type f -newer "$driver/stamp") ]]
}

if stale; then
  mkdir -p "$driver"
  {
    # A parameter sweep starts many runs at once, and only one of them may build. macOS has no flock.
    if command -v flock >/dev/null; then flock 9 || true; fi
    if stale; then
      # This starts the compiler that the later builds share, so it has the settings of build/Command.cs.
      if ! log=$(DOTNET_TieredPGO=0 DOTNET_GCgen0size=4000000 dotnet build "$root/build" --output "$driver" --verbosity quiet 2>&1 </dev/null 9>&-); then
        echo "$log" >&2
        exit 1
      fi
      touch "$driver/stamp"
    fi
  } 9>"$driver/lock"
fi

dotnet "$driver/HpcSplit.Build.dll" "$@"

# These replace the shell, so that signals and the exit code pass straight through.
case ${1-} in
  run) exec dotnet "$root/artifacts/bin/HpcSplit.Cli.dll" "$@" ;;
  bench)
    shift
    cd "$root"
    exec dotnet bench/HpcSplit.Benchmarks/bin/Release/net10.0/HpcSplit.Benchmarks.dll "${@:-compare}"
    ;;
esac
