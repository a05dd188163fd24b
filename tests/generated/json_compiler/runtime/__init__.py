"""What generated compilers run on. Each gets its own copy, so these modules import the standard library alone."""
