"""Learning the parameters of a CPI from the wells that have one."""
