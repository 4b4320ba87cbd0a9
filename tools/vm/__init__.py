"""Runs the demo in QEMU: for people, for scripts and for the tests."""
