"""Tests that run on the build machine."""
