"""Gross, net and pay: the one computation behind every summary, report and batch table."""
