"""From a checked description to the text of a package."""
