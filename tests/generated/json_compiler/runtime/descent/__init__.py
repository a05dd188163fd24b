"""The method `descent`: what generated analyzers work on, and the syntax machine."""
