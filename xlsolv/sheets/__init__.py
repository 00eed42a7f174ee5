"""What all workbooks share: the interface, the template, reading, writing, checks and layout."""
