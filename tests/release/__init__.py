"""Tests of what is built, and of the manual."""
