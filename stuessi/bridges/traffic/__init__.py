"""Envelopes: the search for the worst traffic."""
