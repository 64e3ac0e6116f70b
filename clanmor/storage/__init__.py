"""Files, whatever they hold: encodings, paths, limits, atomic writing, the cache, model files."""
