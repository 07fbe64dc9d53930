"""The sources under one line: what each detector proposes, and the one score that chooses."""
