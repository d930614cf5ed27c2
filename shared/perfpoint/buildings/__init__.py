"""From the building itself: modal analysis, lateral forces, pushover and displacement design.

Floors and storeys run from the ground up, and storey i lies under floor i.
"""
