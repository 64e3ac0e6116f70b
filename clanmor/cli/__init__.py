"""The commands: thin wrappers over the rest of the package."""
