"""PREPOST: rules that prune MOR's readings before the tagger sees them."""
