"""What a user can say of the basement besides wells: its outcrop, and its own field."""
