"""The suspension bridge that is stiffened by a two-hinged frame (Hawranek 1935)."""
