"""Builds what `make dist` writes."""
