"""The checkable statements of the paper, and their verdicts on the cached results."""
