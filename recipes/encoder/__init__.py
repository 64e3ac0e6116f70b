"""How the encoder behind --best is fine-tuned."""
