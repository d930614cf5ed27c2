"""How wrong a method is against time history, and the parameters that make it least wrong.

The measures are those of Guyader (2003), chapters 2 to 4.
"""
