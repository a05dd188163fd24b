"""The tools around a description. Each is a thin layer over the model, which only the commands import."""
