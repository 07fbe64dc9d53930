"""What users see: layer styles, figures and the profile dock."""
