"""The tax arithmetic that all brands share: money, a sale and the fiscal day."""
