"""The releases' host tests that fail on today's library, each with its reason."""
EXPECTED = []
