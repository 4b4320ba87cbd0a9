"""The keystrokes that give another result today than in a release, each with its reason."""
EXPECTED = []
