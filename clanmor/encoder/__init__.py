"""--best: one pretrained encoder as the tagger and the parser of both schemes."""
