"""Envelopes under traffic, in theories whose effects do not superpose.

`envelope` has the outline. `patterns` says where traffic stands, `forecast` guesses the worst
pattern for each value, `climb` improves on the guess, and `records` keeps the extremes.
`experience` carries a search over to the next combination.
"""
