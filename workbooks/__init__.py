"""The worked examples, and what generates them."""
