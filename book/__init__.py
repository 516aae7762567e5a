"""Code that serves the chapters only: drawings, ledgers and independent checks."""
