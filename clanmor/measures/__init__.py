"""MLU and the other measures, as pure functions of items."""
