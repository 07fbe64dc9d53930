"""The published methods, each as its paper gives it (see docs/methods.md)."""
