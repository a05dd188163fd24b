"""The bundled languages, as descriptions."""
