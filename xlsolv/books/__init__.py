"""Each template's layout, how its inputs are read and its results written, whichever host is calling."""
