"""What to start: options, config files, and values as people write them."""
