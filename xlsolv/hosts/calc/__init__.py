"""The LibreOffice Calc extension, and the worker that it talks to."""
