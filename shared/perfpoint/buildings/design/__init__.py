"""Direct displacement-based design: from a target displacement to stiffness and strength."""
