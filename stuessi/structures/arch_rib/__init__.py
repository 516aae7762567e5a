"""Lateral buckling and vibration of an arch rib (Stüssi 1943)."""
