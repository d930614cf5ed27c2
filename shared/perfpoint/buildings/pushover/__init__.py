"""Pushover analysis, from event to event: each model yields straight legs, and `curve` follows them."""
