"""The register of commands. Each imports its workings only when it is called, so that starting stays quick."""

from xlsolv.commands import making, running, sharing, taking_in
from xlsolv.commands.register import REGISTER, Command

__all__ = ["REGISTER", "Command", "making", "running", "sharing", "taking_in"]
