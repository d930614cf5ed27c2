"""Measurements of speed, memory and agreement with peers. Each module prints one Markdown section."""
