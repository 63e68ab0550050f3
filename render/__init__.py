"""What paper looks like: styled lines, barcodes and cuts, seen as text or as an image."""
