"""How a rider signs in, and what they may see and change of their own record."""
