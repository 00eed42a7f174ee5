"""What runs inside LibreOffice. Its Python may be as old as 3.8, and has only the standard library and UNO."""
