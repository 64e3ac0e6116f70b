"""Tools for grammar builders: explanations, generation, traces and spelling suggestions."""
