"""Train the models of grammars/eng: `python -m recipes.english`."""
