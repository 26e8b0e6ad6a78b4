"""Where a model's answer rests on what it learned, and where it would be a guess."""
