"""The inputs that several analyses share: each one's schema, and how it becomes SI objects."""
