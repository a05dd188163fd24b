"""The methods other than `descent`: from a grammar to the tables of a recognizer."""
