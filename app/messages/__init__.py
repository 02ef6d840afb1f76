"""Texts and emails to riders: what is news to them, its words, and its delivery."""
