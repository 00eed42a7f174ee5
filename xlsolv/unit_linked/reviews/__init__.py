"""The checks that a reviewing actuary would make of unit-linked inputs."""
