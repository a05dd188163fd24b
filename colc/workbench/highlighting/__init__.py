"""Colours: for descriptions, as a Pygments lexer and a TextMate grammar, and for the sources of any language."""
