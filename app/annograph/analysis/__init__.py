"""What a common representation is for: merging, comparing, deriving and reasoning over time."""
