"""The lessons. Their words are in `templates/learning/lessons/`; their numbers, in `examples`."""
