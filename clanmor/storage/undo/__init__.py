"""What `clanmor undo` rests on: the store, keeping what is replaced, and restoring it."""
