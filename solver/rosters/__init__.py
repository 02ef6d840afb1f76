"""Proposes a roster of fixed shifts from past days. `search.py` reads as the method."""
