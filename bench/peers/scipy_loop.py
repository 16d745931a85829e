"""The split-step loop on SciPy, with the tables, merging and timing of fftw_loop.c.

usage: scipy_loop.py THREADS N0 [N1 ...]
For each number of seconds that it reads, it runs that long and prints the nanoseconds for a stage.
"""
import ctypes
import platform
import sys
import time

import numpy as np
from scipy import fft

# By default glibc gives SciPy's scratch back to the system after every long transform, and the page faults would be most of the time.
if platform.libc_ver()[0] == "glibc":
    M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3
    for option in M_TRIM_THRESHOLD, M_MMAP_THRESHOLD:
        ctypes.CDLL(None).mallopt(option, 1 << 30)

threads, shape = int(sys.argv[1]), [int(n) for n in sys.argv[2:]]
h = 0.01
r2 = sum(x**2 for x in np.ix_(*[np.linspace(-8, 8, n, endpoint=False) for n in shape]))
k2 = sum(k**2 for k in np.ix_(*[2 * np.pi * fft.fftfreq(n, 16 / n) for n in shape]))
u = np.exp(-r2 / 2).astype(complex)
kinetic = np.exp(-1j * h * k2 / 2) / u.size
potential = np.exp(-1j * h * (r2 * r2 / 20 - r2 / 2))
forward, backward = (fft.fft, fft.ifft) if len(shape) == 1 else (fft.fftn, fft.ifftn)

batch = 1 + 200000 // u.size
for seconds in sys.stdin:
    best = float("inf")
    end = time.perf_counter() + float(seconds)
    while True:
        start = time.perf_counter()
        for _ in range(batch):
            u = forward(u, overwrite_x=True, workers=threads)
            u *= kinetic
            u = backward(u, overwrite_x=True, norm="forward", workers=threads)
            u *= potential
        best = min(best, (time.perf_counter() - start) / batch)
        if time.perf_counter() >= end:
            break
    print(f"{best * 1e9:.1f}", flush=True)
