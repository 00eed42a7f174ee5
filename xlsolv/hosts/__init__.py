"""Excel and Calc: the add-in, its installation, and the doctor."""

from xlsolv.hosts import commands as commands  # So the register is whole before a ribbon or a menu is made from it.
