"""What runs a command on any brand: the command table, the transaction and the device's life."""
