"""Reading gold: transcripts with %trn and %grt, and CoNLL-U treebanks."""
