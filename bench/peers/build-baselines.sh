#!/usr/bin/env bash
# Builds the C baseline twice into DIR (Debian, as root; about five minutes):
#   DIR/fftw_loop_stock   on the distribution's FFTW, which has SSE2 and AVX kernels only
#   DIR/fftw_loop_native  on the same FFTW compiled with AVX2 and AVX-512: the peer to beat
# fftw_terms.c is built in the same two ways.
# With 'stock' after DIR it builds only the first, which takes a second.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: build-baselines.sh DIR [stock]}" && cd "$1"
flags=(-O3 -march=native -mprefer-vector-width=512 -ffast-math -fopenmp)

dpkg -s libfftw3-dev >/dev/null 2>&1 || { apt-get update -qq && apt-get install -y -qq libfftw3-dev; }
for name in fftw_loop fftw_terms; do
  gcc "${flags[@]}" "$here/$name.c" -o "${name}_stock" -lfftw3_omp -lfftw3 -lm
done
[[ ${2:-} != stock ]] || exit 0

if [[ ! -f fftw/lib/libfftw3.a ]]; then
  # A private source list, so that the system's own apt settings stay as they are.
  mkdir -p lists/partial parts
  sed 's/^Types: deb$/Types: deb-src/' /etc/apt/sources.list.d/debian.sources >parts/src.sources
  apt=(apt-get -qq -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$PWD/parts"
    -o Dir::State::lists="$PWD/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
  "${apt[@]}" update && "${apt[@]}" source --download-only fftw3
  mkdir -p source && tar xf fftw3_*.orig.tar.gz -C source --strip-components=1
  prefix=$PWD/fftw
  (cd source && ./configure --prefix="$prefix" --enable-avx2 --enable-avx512 --enable-openmp \
    --disable-fortran --disable-doc && make -j"$(nproc)" && make install) >build.log 2>&1
fi
for name in fftw_loop fftw_terms; do
  gcc "${flags[@]}" "$here/$name.c" -o "${name}_native" -Ifftw/include fftw/lib/libfftw3_omp.a fftw/lib/libfftw3.a -lm
done
