"""The building blocks of request schemas."""
