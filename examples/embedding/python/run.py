"""Runs a problem file, prints its series as CSV, and saves the final state as raw complex doubles.

Usage: python3 run.py FILE [STATE]
"""

import sys

import hpcsplit

result = hpcsplit.run(sys.argv[1])
print(",".join(result.series))
for row in zip(*result.series.values()):
    print(",".join(repr(float(value)) for value in row))
if len(sys.argv) > 2:
    result.final.tofile(sys.argv[2])
