"""Words that the grammar does not know: finding, counting and listing them."""
