"""What both kinds of bridge share: loads, batches, envelopes and the exact-geometry kernel."""
