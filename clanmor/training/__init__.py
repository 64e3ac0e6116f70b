"""Reading gold, fitting models and evaluating them."""
