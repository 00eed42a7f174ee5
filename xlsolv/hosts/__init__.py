"""Excel and Calc: the add-in, its installation, and the doctor."""
