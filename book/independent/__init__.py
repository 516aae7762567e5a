"""Closed forms and models that share no code with the solver. Chapters and tests both use them."""
