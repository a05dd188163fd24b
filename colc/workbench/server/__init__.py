"""Two language servers. Only `protocol`, `for_descriptions` and `for_sources` know the protocol, and need pygls."""
