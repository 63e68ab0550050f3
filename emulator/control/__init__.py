"""The HTTP control API and the inspector page."""
