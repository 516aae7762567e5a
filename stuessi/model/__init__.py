"""What a validated input and a result are."""
