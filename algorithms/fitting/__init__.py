"""The joint fit behind `locate_sources`. docs/architecture.md tells how its parts work."""
