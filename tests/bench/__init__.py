"""The benchmarks: make bench."""
