"""A CPI from equations: their parameters by zone, how those are picked, and the curves."""
