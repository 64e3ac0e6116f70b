"""How the bundled models are made. Not part of the installed package."""
