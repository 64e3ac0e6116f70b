"""POSTMORTEM: rules that rewrite the tagger's choices."""
