"""From the model to what recognizers need: a scanner, modified rules and the Syntax Table."""
