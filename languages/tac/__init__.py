"""Three-address code: its two back ends, and what their object code needs when it runs."""
