"""The anchored suspension bridge (Stüssi and Amstutz 1940, Stüssi 1948)."""
