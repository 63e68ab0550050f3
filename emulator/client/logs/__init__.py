"""Reading the logs and command files that shops have."""
