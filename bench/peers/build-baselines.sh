#!/usr/bin/env bash
# Builds the C peers into DIR (Debian, as root): fftw_loop.c in double and in single precision, and fftw_terms.c.
#   stock    on the distribution's FFTW, which has SSE2 and AVX kernels only (a second)
#   native   on the same FFTW compiled for this processor (about ten minutes)
#   mkl      on Intel MKL from conda-forge, which needs micromamba
# Name some of these after DIR, or none for all. HPCSPLIT_PEERS_AVX2=1 leaves AVX-512 out of FFTW and of the loops.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: build-baselines.sh DIR [stock|native|mkl]...}" && cd "$1"
shift
(($#)) || set -- stock native mkl

cc=(gcc -O3 -march=native -ffast-math -fopenmp)
kernels=(--enable-avx2)
if [[ -z ${HPCSPLIT_PEERS_AVX2-} ]] && grep -q avx512f /proc/cpuinfo; then
  cc+=(-mprefer-vector-width=512)
  kernels+=(--enable-avx512)
else
  cc+=(-mno-avx512f)
fi

on_fftw() {
  local peer=$1
  shift
  "${cc[@]}" "$here/fftw_loop.c" -o "fftw_loop_$peer" "$@" -lfftw3_omp -lfftw3 -lm
  "${cc[@]}" "$here/fftw_terms.c" -o "fftw_terms_$peer" "$@" -lfftw3_omp -lfftw3 -lm
  "${cc[@]}" "$here/fftw_loop.c" -o "fftw_loop_single_$peer" -DSINGLE "$@" -lfftw3f_omp -lfftw3f -lm
}

fetch_fftw() {
  [[ ! -f source/configure ]] || return 0
  # A private source list, so that the system's own apt settings stay as they are.
  mkdir -p lists/partial parts source
  sed 's/^Types: deb$/Types: deb-src/' /etc/apt/sources.list.d/debian.sources >parts/src.sources
  local apt=(apt-get -qq -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$PWD/parts"
    -o Dir::State::lists="$PWD/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
  "${apt[@]}" update
  "${apt[@]}" source --download-only fftw3
  tar xf fftw3_*.orig.tar.gz -C source --strip-components=1
}

compile_fftw() {
  local library=$1 prefix=$PWD/fftw
  shift
  [[ ! -f fftw/lib/$library.a ]] || return 0
  fetch_fftw
  (cd source && ./configure --prefix="$prefix" "${kernels[@]}" --enable-openmp --disable-fortran --disable-doc "$@" &&
    make clean && make -j"$(nproc)" && make install) >"$library.log" 2>&1
}

for peer; do
  case $peer in
    stock)
      dpkg -s libfftw3-dev >/dev/null 2>&1 || { apt-get update -qq && apt-get install -y -qq libfftw3-dev; }
      on_fftw stock
      ;;
    native)
      compile_fftw libfftw3
      compile_fftw libfftw3f --enable-float
      on_fftw native -Ifftw/include -Lfftw/lib
      ;;
    mkl)
      [[ -d mkl ]] || micromamba create -y -q -p "$PWD/mkl" -c conda-forge mkl-devel
      mkl=(-Imkl/include/fftw -Imkl/include -Lmkl/lib "-Wl,-rpath,$PWD/mkl/lib" -lmkl_intel_lp64 -lmkl_gnu_thread -lmkl_core -lm -ldl)
      "${cc[@]}" "$here/fftw_loop.c" -o fftw_loop_mkl "${mkl[@]}"
      "${cc[@]}" "$here/fftw_loop.c" -o fftw_loop_single_mkl -DSINGLE "${mkl[@]}"
      ;;
    *)
      echo "There is no peer called $peer. The peers are stock, native and mkl." >&2
      exit 2
      ;;
  esac
done
