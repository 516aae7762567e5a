"""The straight bar under axial and lateral load (Stüssi 1944)."""
