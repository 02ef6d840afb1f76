"""Questions that take many solves to answer, which the workers run whenever no round needs them."""
