"""Clack's tests."""
