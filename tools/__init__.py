"""Build and emulator tools."""
