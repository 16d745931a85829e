#!/usr/bin/env bash
# Compiles the MPI shim into DIR/libhpcsplit_mpi.so. MPICC names the compiler; CPPFLAGS and LDFLAGS may locate FFTW.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
mkdir -p "${1:?usage: build.sh DIR}"
library=$1/libhpcsplit_mpi.so
read -ra flags <<<"-O2 -Wall -fPIC -shared ${CPPFLAGS-} ${LDFLAGS-}"
[[ ! -d /opt/homebrew/include ]] || flags+=(-I/opt/homebrew/include -L/opt/homebrew/lib)

# A running job may have the old library mapped, so it is replaced and never overwritten.
"${MPICC:-mpicc}" "${flags[@]}" "$here/shim.c" -o "$library.$$" -lfftw3_mpi -lfftw3 -lm -ldl
mv -f "$library.$$" "$library"
