"""The command line of a generated compiler, which colc shares."""
