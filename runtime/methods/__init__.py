"""The drivers of the other methods. A package holds only its own."""
