"""Metcalfe's system: the meta-language, the Grammar Assembly Program, the syntax machine and the editor."""
