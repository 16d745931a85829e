"""Runs the tests that are named, or those that need only NumPy, and ends with the line 'N passed, N failed'."""

import sys
import unittest

USUAL = ["test_propagator", "test_verbs", "test_faults", "test_progress"]

result = unittest.main(module=None, argv=["tests", *(sys.argv[1:] or USUAL)], exit=False).result
# A test fails once, however many of its subtests do.
failed = len({getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors})
print(f"{result.testsRun - failed - len(result.skipped)} passed, {failed} failed")
sys.exit(1 if failed else 0)
