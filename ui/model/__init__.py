"""The dock's Model mode: bodies that the user edits, over the curve that they make."""
