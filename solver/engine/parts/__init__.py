"""Plans a large round in parts: small problems of their own, which any thread or machine can solve."""
