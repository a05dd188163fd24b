"""What a description says, as immutable data. This stage imports no other."""
