"""The standard formula for a whole insurer, from its lists of assets, counterparties and business."""
