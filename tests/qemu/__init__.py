"""Tests that boot an emulator."""
