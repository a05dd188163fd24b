"""colc turns the description of a language into a whole compiler."""

__version__ = "0.1.0"
