"""A second reading of the round document, sharing no code with the product.

It judges the plans of the product and of its peers, and the tests' brute force is built on it.
It trusts a round to be valid, and knows nothing of road servers or of a round in progress.
"""
