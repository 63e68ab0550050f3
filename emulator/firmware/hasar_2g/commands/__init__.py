"""The 85 commands, by subject. They and their fields bear the names that go on the wire."""
