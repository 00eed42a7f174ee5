"""Life tables."""

from xlsolv.mortality.tables import LifeTable, dav2008t, monthly_death_rate

__all__ = ["LifeTable", "dav2008t", "monthly_death_rate"]
